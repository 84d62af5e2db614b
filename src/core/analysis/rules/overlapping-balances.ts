/** Balance entries that overlap: more moves than any one of them says, and the sandbox can differ from the chain. */
import { asUpdate } from '../../ledger/collection/update.js';
import { entriesOverlap, isSmallEnoughToSum } from '../../ledger/entries.js';
import type { Balances } from '../../protocol/balances.js';
import type { Msg } from '../../protocol/messages.js';
import { joinPath } from '../stand-ins.js';
import { defineRule } from './rule.js';

export const overlappingBalances = defineRule(['balances_overlap'], function* ({ messages }) {
  for (const { msg, path } of messages) {
    for (const place of overlapsIn(msg)) {
      yield {
        code: 'balances_overlap',
        severity: 'warning',
        path: joinPath(path, place),
        message:
          'Two entries cover the same token at the same time, so their amounts add up. The sandbox may pass a use of such a list that the chain refuses.',
        fix: 'Give each token and time once, with its whole amount.',
      };
    }
  }
});

/** These are read from the message, since a design holds them already added up. */
function* overlapsIn(msg: Msg): Generator<string> {
  if (msg.type === 'TransferTokens') {
    for (const [index, { balances }] of msg.value.transfers.entries()) {
      if (overlap(balances)) yield `transfers[${index}].balances`;
    }
  }
  const update = asUpdate(msg);
  if (!update?.updateCollectionApprovals) return;
  for (const [index, { approvalCriteria }] of update.collectionApprovals.entries()) {
    const { incrementedBalances, manualBalances = [] } = approvalCriteria?.predeterminedBalances ?? {};
    const place = `collectionApprovals[${index}].approvalCriteria.predeterminedBalances`;
    if (overlap(incrementedBalances?.startBalances)) yield `${place}.incrementedBalances.startBalances`;
    for (const [at, { balances }] of manualBalances.entries()) {
      if (overlap(balances)) yield `${place}.manualBalances[${at}].balances`;
    }
  }
}

function overlap(balances: Balances = []): boolean {
  return balances.length > 1 && isSmallEnoughToSum(balances) && entriesOverlap(balances);
}
