/** Where the witnesses about a transaction start. */
import { parseListId } from '../../ledger/address-lists.js';
import { type Approval, LIST_FIELDS } from '../../ledger/approvals.js';
import { asUpdate } from '../../ledger/collection/update.js';
import { ALIAS_PREFIX } from '../../ledger/paths.js';
import { createsCollection, type Msg } from '../../protocol/messages.js';
import { rangesOverlap } from '../../protocol/ranges.js';
import type { Design } from '../design.js';
import { issues, type Route } from '../facts/routes.js';
import type { Setup } from './prover.js';

/** A witness of a larger creation leaves out the approvals that play no part, so that it stays quick and readable. */
const MOST_APPROVALS = 32;
const MOST_ISSUERS = 4;

type Scope = Partial<Pick<Approval, (typeof LIST_FIELDS)[number] | 'approvalCriteria'>>;

/** Whether the outcome of some messages, or of using what they create, turns on what a network already holds. */
export function needsNetwork(messages: readonly Msg[]): boolean {
  const firstCreation = messages.findIndex(createsCollection);
  return messages.some((msg, index) => {
    const { value } = msg;
    if ('storeId' in value) return true;
    const isOwn = firstCreation >= 0 && index >= firstCreation;
    if ('collectionId' in value && (value.collectionId > 0n || !isOwn)) return true;
    return scopesOf(msg).some(refersOut);
  });
}

/** The same beginning, aimed at one collection. `focus` names the approvals that the trial will use. */
export function setupFor(start: Omit<Setup, 'target'>, design: Design, focus: readonly Route[]): Setup {
  const { creation, collection, sources } = design;
  if (creation === undefined) return { ...start, target: { id: collection.collectionId } };
  const [only, other] = start.messages;
  const whole = { ...start, target: { creation } };
  if (!only || other || sources.length > 1 || collection.collectionApprovals.length <= MOST_APPROVALS) return whole;

  const spenders = focus.filter((route) => !issues(route));
  const feeds = (route: Route): boolean =>
    issues(route) && spenders.some(({ approval }) => rangesOverlap(approval.tokenIds, route.approval.tokenIds));
  const kept = new Set([...focus, ...design.usable.filter(feeds).slice(0, MOST_ISSUERS)].map(({ index }) => index));
  const collectionApprovals = asUpdate(only)?.collectionApprovals.filter((_, index) => kept.has(index));
  const excerpt = { ...only, value: { ...only.value, collectionApprovals, tokenMetadata: [] } } as Msg;
  return { ...whole, messages: [excerpt], note: start.note ?? 'The witness keeps only the approvals that it uses.' };
}

function scopesOf(msg: Msg): readonly Scope[] {
  const { value } = msg;
  if ('approval' in value) return value.approval ? [value.approval] : [];
  if ('outgoingApprovals' in value) return [...value.outgoingApprovals, ...value.incomingApprovals];
  const { collectionApprovals = [], collectionPermissions, defaultBalances } = asUpdate(msg) ?? {};
  const { outgoingApprovals = [], incomingApprovals = [], userPermissions } = defaultBalances ?? {};
  return [
    collectionApprovals,
    outgoingApprovals,
    incomingApprovals,
    collectionPermissions?.canUpdateCollectionApprovals ?? [],
    userPermissions?.canUpdateOutgoingApprovals ?? [],
    userPermissions?.canUpdateIncomingApprovals ?? [],
  ].flat();
}

function refersOut(scope: Scope): boolean {
  if (LIST_FIELDS.some((field) => scope[field] !== undefined && !parseListId(scope[field]))) return true;
  const criteria = scope.approvalCriteria;
  if (!criteria) return false;
  return (
    criteria.dynamicStoreChallenges.length > 0 ||
    criteria.mustOwnTokens.some(({ collectionId }) => collectionId > 0n) ||
    criteria.coinTransfers.some(({ coins }) => coins.some(({ denom }) => denom.startsWith(ALIAS_PREFIX)))
  );
}
