/** Whether coins that an account deposits for itself stay its own. */
import { listAdmits, NO_ONE, resolveList } from '../../ledger/address-lists.js';
import { readHolder } from '../../ledger/holders.js';
import { backingOf } from '../../ledger/paths.js';
import { forbiddenShare } from '../../ledger/permissions/locks.js';
import { patternRegion } from '../../ledger/permissions/rules.js';
import type { StateReader } from '../../ledger/tables.js';
import { FULL } from '../../protocol/ranges.js';
import type { CollectionApproval, TokenCollection } from '../../protocol/schema/index.js';
import { EVERY_APPROVAL } from '../../templates/parts/permissions.js';

const ANYONE = 'anyone';

/** Those besides the account who can take its tokens, or rewrite the rules under which it gets its coins back. */
export function custodiansOf(collection: TokenCollection, account: string, state: StateReader): string[] {
  const { collectionApprovals, manager } = collection;
  const takers = [
    ...collectionApprovals.filter((approval) => seizesFrom(approval, account, state)),
    ...readHolder(state, collection, account).outgoingApprovals,
  ].flatMap(({ initiatedByListId }) => {
    const { whitelist, addresses } = resolveList(initiatedByListId, state) ?? NO_ONE;
    return whitelist ? [...addresses] : [ANYONE];
  });
  const rulers = manager && !approvalsAreLocked(collection, state) ? [manager] : [];
  // With no way out, the coins stay with the backing address for good.
  const backing = backingOf(collection)?.address ?? ANYONE;
  const keepers = collectionApprovals.some((approval) => letsOut(approval, account, backing, state)) ? [] : [backing];
  return [...new Set([...takers, ...rulers, ...keepers])].filter((address) => address !== account);
}

/** Whether an approval moves an account's tokens without that account's consent. */
export function seizesFrom(approval: CollectionApproval, account: string, state: StateReader): boolean {
  return (
    Boolean(approval.approvalCriteria?.overridesFromOutgoingApprovals) &&
    listAdmits(approval.fromListId, account, state)
  );
}

function letsOut(approval: CollectionApproval, account: string, backing: string, state: StateReader): boolean {
  return (
    Boolean(approval.approvalCriteria?.allowBackedMinting) &&
    listAdmits(approval.fromListId, account, state) &&
    listAdmits(approval.toListId, backing, state) &&
    listAdmits(approval.initiatedByListId, account, state)
  );
}

function approvalsAreLocked({ collectionPermissions }: TokenCollection, state: StateReader): boolean {
  const permissions = collectionPermissions?.canUpdateCollectionApprovals ?? [];
  return forbiddenShare(permissions, patternRegion(EVERY_APPROVAL, state), FULL, state) === 'all';
}
