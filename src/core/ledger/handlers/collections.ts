/** Creating, updating and deleting collections. */
import { formatCoin } from '../../protocol/amounts.js';
import type { MessageValue } from '../../protocol/messages.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { COLLECTION_LEVEL } from '../approvals.js';
import { moveCoin } from '../bank.js';
import { CODES } from '../codes.js';
import { checkManager, reviseFields } from '../collection/revise-fields.js';
import { reviseStructure } from '../collection/revise-structure.js';
import { newCollection } from '../collection/revision.js';
import type { CollectionUpdate } from '../collection/update.js';
import { isContract } from '../conditions/evm.js';
import { COSTS } from '../effort.js';
import { approveAutomatically, readHolder } from '../holders.js';
import { backingOf } from '../paths.js';
import { permitAction } from '../permissions/enforce.js';
import { Place, refuse } from '../refusals.js';
import { type Transaction, takeNextId } from '../transaction.js';
import { formatBalances, formatSome } from '../units.js';
import { replaceApprovals } from '../versions.js';
import { requireCollection } from './lookup.js';

export function updateCollection(tx: Transaction, update: CollectionUpdate): void {
  const { creates, creator } = update;
  const before = creates
    ? newCollection(update, takeNextId(tx, 'collection'))
    : requireCollection(tx, update.collectionId);
  const { collectionId } = before;
  tx.emit({ type: 'collection', id: `${collectionId}`, action: creates ? 'created' : 'edited' });

  tx.effort.spend(
    COSTS.approval *
      (before.collectionApprovals.length + before.cosmosCoinWrapperPaths.length + before.aliasPaths.length),
  );
  const revision = { update, before, judge: tx, state: tx, standIn: false, root: Place.strict };
  const revised = reviseFields(revision);
  for (const coin of update.mintEscrowCoinsToTransfer) {
    if (coin.amount !== 0n) moveCoin(tx, creator, before.mintEscrowAddress, coin, 'escrow');
  }
  const after = reviseStructure(revision, revised);
  checkNewContracts(tx, creates ? undefined : before, after);

  const list = { collectionId, ...COLLECTION_LEVEL };
  const collectionApprovals = update.updateCollectionApprovals
    ? replaceApprovals(tx, list, before.collectionApprovals, after.collectionApprovals)
    : before.collectionApprovals;
  tx.set('collection', [`${collectionId}`], { ...after, collectionApprovals });

  const backing = creates ? backingOf(after) : undefined;
  if (backing) tx.set('reservedAddress', [backing.address], { value: true });
  for (const { address } of after.cosmosCoinWrapperPaths.slice(before.cosmosCoinWrapperPaths.length)) {
    tx.set('reservedAddress', [address], { value: true });
  }
  for (const { address } of after.cosmosCoinWrapperPaths) approveAutomatically(tx, after, address);
}

/** The target of an EVM query must hold code. Those that the collection had before have shown that they do. */
function checkNewContracts(tx: Transaction, before: TokenCollection | undefined, after: TokenCollection): void {
  const known = new Set(before && queriedContracts(before));
  for (const contract of queriedContracts(after)) {
    if (known.has(contract) || isContract(tx.assume, contract, true)) continue;
    refuse(CODES.internal, `An EVM query targets ${contract}, which holds no code.`, 'Deploy the contract first.');
  }
}

function queriedContracts({ collectionApprovals, invariants }: TokenCollection): string[] {
  return [...collectionApprovals.map(({ approvalCriteria }) => approvalCriteria), invariants]
    .flatMap((holder) => holder?.evmQueryChallenges ?? [])
    .map(({ contractAddress }) => contractAddress.trim());
}

/** The collection's other rows cannot be listed, so they stay behind. Its id is never given out again. */
export function deleteCollection(tx: Transaction, { creator, collectionId }: MessageValue<'DeleteCollection'>): void {
  const collection = requireCollection(tx, collectionId);
  checkManager(collection, creator, Place.strict);
  const permissions = collection.collectionPermissions?.canDeleteCollection ?? [];
  permitAction(tx, ['canDeleteCollection', permissions], 'deleting the collection', Place.strict);
  checkNothingStranded(tx, collection);
  tx.set('collection', [`${collectionId}`], undefined);
  tx.emit({ type: 'collection', id: `${collectionId}`, action: 'deleted' });
}

function checkNothingStranded(tx: Transaction, collection: TokenCollection): void {
  const { collectionId, cosmosCoinWrapperPaths, mintEscrowAddress } = collection;
  const strands = (what: string, fix: string): never =>
    refuse(CODES.invalid, `Collection ${collectionId} cannot be deleted while ${what}.`, fix, 'collectionId');
  const backed = backingOf(collection) && tx.get('supply', [`${collectionId}`])?.balances;
  if (backed?.length) strands(`deposits back ${formatBalances(backed, collection)}`, 'Withdraw everything first.');
  for (const { address } of cosmosCoinWrapperPaths) {
    const { balances } = readHolder(tx, collection, address);
    if (balances.length > 0)
      strands(`a wrapper holds ${formatBalances(balances, collection)}`, 'Unwrap everything first.');
  }
  const escrow = tx.get('coins', [mintEscrowAddress])?.coins;
  if (escrow?.length) {
    strands(`its mint escrow holds ${formatSome(escrow, formatCoin)}`, 'Pay the coins out through an approval first.');
  }
}
