/**
 * Charges that the rehearsal did not meet, but the block could.
 *
 * An approval can move coins only if the transfer names it, at its exact version. So a transfer costs no more than its
 * rehearsal, whatever changes in between, as long as each paying approval that it names was used already.
 */
import type { Approval } from '../../ledger/approvals.js';
import { readHolder } from '../../ledger/holders.js';
import { isPathAddress } from '../../ledger/paths.js';
import type { StateReader } from '../../ledger/tables.js';
import { MINT } from '../../protocol/addresses.js';
import type { Transfer } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import type { Scene } from './scene.js';

type Named = Transfer['prioritizedApprovals'][number];

/** As phrases that follow "It". */
export function dormantCharges(scene: Scene): string[] {
  const transfers = scene.messages.flatMap((msg) => {
    if (msg.type !== 'TransferTokens') return [];
    const collectionId = msg.value.collectionId || lastCreated(scene);
    return msg.value.transfers.map((transfer) => ({ collectionId, transfer }));
  });
  const unusedLegs = legsByApproval(transfers, scene);
  const phrases = transfers.flatMap(({ collectionId, transfer }) => {
    const risky = transfer.prioritizedApprovals.filter((named) =>
      mayCharge(collectionId, named, (unusedLegs.get(keyOf(collectionId, named)) ?? 0) > 0, scene),
    );
    const source = transfer.precalculateBalancesFromApproval;
    const varies = source && transfer.from !== MINT && hasVaryingAmounts(collectionId, source, scene);
    return [...risky, ...(varies ? [source] : [])].map(
      ({ approvalId }) =>
        `names the approval ${quote(approvalId)} of collection ${collectionId}, which could take more in the block than it does now`,
    );
  });
  return [...new Set(phrases)];
}

/** For each named approval, the legs that name it less those that used it. */
function legsByApproval(
  transfers: readonly { collectionId: bigint; transfer: Transfer }[],
  { events }: Scene,
): Map<string, number> {
  const legs = new Map<string, number>();
  const add = (collectionId: bigint, approvals: readonly Named[], count: number): void => {
    for (const key of new Set(approvals.map((named) => keyOf(collectionId, named))))
      legs.set(key, (legs.get(key) ?? 0) + count);
  };
  for (const { collectionId, transfer } of transfers) {
    for (const to of transfer.toAddresses) {
      add(
        collectionId,
        transfer.prioritizedApprovals.filter(
          ({ approvalLevel, approverAddress }) => approvalLevel !== 'incoming' || approverAddress === to,
        ),
        1,
      );
    }
  }
  for (const event of events) if (event.type === 'tokens') add(event.collectionId, event.approvalsUsed, -1);
  return legs;
}

function mayCharge(collectionId: bigint, named: Named, isUnused: boolean, scene: Scene): boolean {
  const stored = storedForms(collectionId, named, scene);
  if (isUnused && stored.some(({ approvalCriteria }) => approvalCriteria?.coinTransfers.length)) return true;
  // Someone else could yet write an approval of that id and version.
  const collection = scene.after.get('collection', [`${collectionId}`]);
  const { approverAddress: approver } = named;
  const isOthers = approver !== scene.account && !(collection && isPathAddress(collection, approver));
  return isOthers && stored.every(({ version }) => version < named.version);
}

/** Where the balances come from a list, another's transfer in between moves this one down that list. */
function hasVaryingAmounts(collectionId: bigint, source: Named, scene: Scene): boolean {
  return storedForms(collectionId, source, scene).some(
    ({ approvalCriteria }) => (approvalCriteria?.predeterminedBalances?.manualBalances.length ?? 0) > 1,
  );
}

/** The approval before and after the transaction, which may create it or use it up. */
function storedForms(collectionId: bigint, named: Named, { before, after }: Scene): Approval[] {
  const listIn = (state: StateReader): readonly Approval[] => {
    const collection = state.get('collection', [`${collectionId}`]);
    if (!collection || named.approvalLevel === 'collection') return collection?.collectionApprovals ?? [];
    const holder = readHolder(state, collection, named.approverAddress);
    return named.approvalLevel === 'incoming' ? holder.incomingApprovals : holder.outgoingApprovals;
  };
  return [...listIn(before), ...listIn(after)].filter(({ approvalId }) => approvalId === named.approvalId);
}

/** What a collection id of 0 stands for. */
function lastCreated({ after }: Scene): bigint {
  return (after.get('nextId', ['collection'])?.value ?? 1n) - 1n;
}

function keyOf(collectionId: bigint, { approvalLevel, approverAddress, approvalId }: Named): string {
  return JSON.stringify([`${collectionId}`, approvalLevel, approverAddress, approvalId]);
}
