/** Coins sent to an address that nobody controls. */
import { backingOf } from '../../ledger/paths.js';
import { formatSome } from '../../ledger/units.js';
import { BURN_ADDRESS, backingAddress } from '../../protocol/addresses.js';
import { formatCoin } from '../../protocol/amounts.js';
import { backedCoinAt } from '../facts/addresses.js';
import { joinPath } from '../stand-ins.js';
import { approvalsOf } from './approvals-of.js';
import { defineRule, nameOf } from './rule.js';

export const coinsLost = defineRule(['coins_lost'], function* (scene) {
  const ownBackings = new Set(scene.designs.map(({ collection }) => backingOf(collection)?.address));
  const isBacking = (address: string): boolean => backedCoinAt(address) !== undefined || ownBackings.has(address);
  for (const { msg, path } of scene.messages) {
    if (msg.type !== 'Send') continue;
    const { toAddress, amount } = msg.value;
    const common = { code: 'coins_lost', path: joinPath(path, 'toAddress') } as const;
    const coins = formatSome(amount, formatCoin);
    if (isBacking(toAddress) || amount.some(({ denom }) => backingAddress(denom) === toAddress)) {
      const proof = scene.prove(
        () => ({ messages: [msg], onNetwork: false, target: { id: 0n } }),
        () => true,
      );
      const message = `This sends ${coins} to a backing address. A bank send there credits nobody, and can never be taken out.`;
      const fix = 'A deposit is a MsgTransferTokens from the backing address; vault_deposit makes one.';
      yield { ...common, severity: 'critical', message, fix, proof };
    } else if (toAddress === BURN_ADDRESS) {
      yield {
        ...common,
        severity: 'warning',
        message: `This sends ${coins} to the burn address, for good.`,
        fix: "Unless that is meant, give the payee's address.",
      };
    }
  }
  for (const { approval, pathTo } of approvalsOf(scene)) {
    for (const [index, { to, overrideToWithInitiator }] of (approval.approvalCriteria?.coinTransfers ?? []).entries()) {
      if (overrideToWithInitiator || !(to === BURN_ADDRESS || isBacking(to))) continue;
      yield {
        code: 'coins_lost',
        severity: to === BURN_ADDRESS ? 'warning' : 'critical',
        path: pathTo(`approvalCriteria.coinTransfers[${index}].to`),
        message: `Approval ${nameOf(approval)} pays ${to === BURN_ADDRESS ? 'the burn address' : 'a backing address'}, from which nobody can take the coins.`,
        fix: 'Pay a real address, or "Mint" for the mint escrow.',
      };
    }
  }
});
