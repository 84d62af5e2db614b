/** The ways in which a transaction lets others take from an account later, while moving nothing now. */
import type { Approval } from '../../ledger/approvals.js';
import { readHolder } from '../../ledger/holders.js';
import type { ApprovalChanged, EntityChanged } from '../../ledger/outcome.js';
import { backingOf } from '../../ledger/paths.js';
import type { StateReader } from '../../ledger/tables.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { seizesFrom } from './custody.js';
import type { Scene } from './scene.js';

/** As phrases that follow "It". */
export function grantsOf(scene: Scene): string[] {
  const grants = scene.events.flatMap((event) => {
    if (event.type === 'collection') return collectionGrant(event, scene) ?? [];
    if (event.type !== 'approval') return [];
    return (event.approvalLevel === 'collection' ? ruleGrant(event, scene) : ownGrant(event, scene)) ?? [];
  });
  return [...new Set(grants)];
}

function ownGrant(event: ApprovalChanged, { account, after }: Scene): string | undefined {
  const { collectionId, approvalId, approvalLevel, approverAddress, action } = event;
  const collection = after.get('collection', [`${collectionId}`]);
  if (!collection || approverAddress !== account || action === 'deleted') return undefined;
  const { incomingApprovals, outgoingApprovals } = readHolder(after, collection, account);
  const approval = (approvalLevel === 'incoming' ? incomingApprovals : outgoingApprovals).find(
    (candidate) => candidate.approvalId === approvalId,
  );
  const grants = `grants the approval ${quote(approvalId)} in collection ${collectionId}`;
  if (!approval || approval.initiatedByListId === account) return undefined;
  const who = quote(approval.initiatedByListId, 130);
  if (paysFromApprover(approval)) return `${grants}, with which ${who} can charge the account's coins`;
  return approvalLevel === 'outgoing' ? `${grants}, with which ${who} can move the account's tokens` : undefined;
}

/** A new collection's rules are judged when money goes into it. */
function ruleGrant({ collectionId, approvalId }: ApprovalChanged, scene: Scene): string | undefined {
  const { account, before, after } = scene;
  const collection = after.get('collection', [`${collectionId}`]);
  if (!collection || !before.get('collection', [`${collectionId}`])) return undefined;
  if (holdsMoney(collection, before)) return `changes the approvals of collection ${collectionId}, which holds coins`;
  const approval = collection.collectionApprovals.find((candidate) => candidate.approvalId === approvalId);
  if (!approval || !seizesFrom(approval, account, after) || !hasTokens(collection, account, after)) return undefined;
  return `adds the approval ${quote(approvalId)} to collection ${collectionId}, which can take the account's tokens`;
}

function collectionGrant({ id, action }: EntityChanged, { account, before, after }: Scene): string | undefined {
  const [old, now] = [before.get('collection', [id]), after.get('collection', [id])];
  if (!old) {
    const { incomingApprovals = [], outgoingApprovals = [] } = now?.defaultBalances ?? {};
    const charges = [...incomingApprovals, ...outgoingApprovals].some(paysFromApprover);
    return charges ? "gives every holder, the account too, an approval that charges the holder's coins" : undefined;
  }
  if (!holdsMoney(old, before) && !hasTokens(old, account, before)) return undefined;
  const stake = `collection ${id}, which holds coins or the account's tokens`;
  if (action === 'deleted') return `deletes ${stake}`;
  return now?.manager && now.manager !== old.manager ? `makes ${now.manager} the manager of ${stake}` : undefined;
}

function paysFromApprover({ approvalCriteria }: Approval): boolean {
  return approvalCriteria?.coinTransfers.some((transfer) => transfer.overrideFromWithApproverAddress) ?? false;
}

function holdsMoney(collection: TokenCollection, state: StateReader): boolean {
  return (
    backingOf(collection) !== undefined || Boolean(state.get('coins', [collection.mintEscrowAddress])?.coins.length)
  );
}

function hasTokens(collection: TokenCollection, account: string, state: StateReader): boolean {
  return readHolder(state, collection, account).balances.length > 0;
}
