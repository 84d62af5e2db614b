/** What the network, as it is now, would refuse. Another state might accept it, so it is no error. */
import { CODES } from '../../ledger/codes.js';
import { asUpdate } from '../../ledger/collection/update.js';
import { executeTransaction } from '../../ledger/execute.js';
import type { Refusal } from '../../ledger/outcome.js';
import { createsCollection, type Msg } from '../../protocol/messages.js';
import { SANDBOX_CHAIN_ID } from '../../protocol/networks.js';
import { chainCode } from '../errors.js';
import { joinPath } from '../stand-ins.js';
import { fundedTrial } from '../witness/prover.js';
import { defineRule } from './rule.js';

export const refusedNow = defineRule(
  ['refused_now', 'collection_not_found', 'outcome_unknown', 'transfer_moves_nothing'],
  function* (scene) {
    const { messages, start, now, state } = scene;
    const [first, second] = start.messages;
    if (scene.isCollection || !scene.valid || !first) return;
    // Validation has said all there is to say of a lone creation that names nothing on the network.
    if (createsCollection(first) && !second && !start.onNetwork) return;
    // A new collection is checked before its creator is funded; deploy sees to that.
    const reader = createsCollection(first) ? fundedTrial(start.messages, now, state) : state;
    const result = executeTransaction(reader, { time: now, chainId: SANDBOX_CHAIN_ID }, start.messages);
    if (result.outcome === 'success') {
      const transfer = messages.find(({ msg }) => msg.type === 'TransferTokens');
      if (!transfer || result.events.some((event) => event.type === 'tokens' && event.balances.length > 0)) return;
      const fix = 'Give it balances and recipients. If it precalculates, the approval has nothing left.';
      yield {
        code: 'transfer_moves_nothing',
        severity: 'warning',
        path: transfer.path,
        message: 'It would succeed, and move no token.',
        fix,
      };
      return;
    }
    const { msg, path: at } = messages[result.messageIndex] ?? { msg: first, path: '' };
    if (result.outcome === 'unknown') {
      yield {
        code: 'outcome_unknown',
        severity: 'info',
        path: at,
        message: result.reason,
        fix: 'Simulate it on a node.',
      };
      return;
    }
    const { refusal } = result;
    const path = joinPath(at, refusal.path);
    if (is(refusal, 'noCollection')) {
      const fix = scene.isSandbox
        ? 'The sandbox has only what was deployed in it. For a live collection, check on its network.'
        : refusal.fix;
      yield {
        code: 'collection_not_found',
        severity: 'warning',
        path,
        message: `${refusal.message} Nothing was checked against it.`,
        fix,
      };
    } else {
      const message = `As things stand, the chain would refuse it: ${refusal.message} ${chainCode(refusal)}`;
      yield {
        code: 'refused_now',
        severity: isLasting(refusal, msg) ? 'critical' : 'warning',
        path,
        message,
        fix: refusal.fix,
      };
    }
  },
);

function is({ codespace, code }: Refusal, name: keyof typeof CODES): boolean {
  return CODES[name].codespace === codespace && CODES[name].code === code;
}

/** Funds arrive and limits reset, but the wrong manager stays wrong, and what is forbidden stays so. */
function isLasting(refusal: Refusal, msg: Msg): boolean {
  if (is(refusal, 'insufficientFunds')) return false;
  return (
    asUpdate(msg) !== undefined || msg.type === 'DeleteCollection' || is(refusal, 'forbidden') || is(refusal, 'noList')
  );
}
