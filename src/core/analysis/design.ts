/** One collection, laid out for the review rules. */
import type { LocatedMessage } from '../input/subject.js';
import { isEmptySet, parseListId } from '../ledger/address-lists.js';
import { LIST_FIELDS } from '../ledger/approvals.js';
import { asUpdate } from '../ledger/collection/update.js';
import type { StateReader } from '../ledger/tables.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import { type Route, routesOf } from './facts/routes.js';
import { type Flaw, flawOfRoute, hasExpired } from './facts/usability.js';
import type { Finding } from './finding.js';
import type { Outcome } from './outcomes.js';
import { isWithin, joinPath } from './stand-ins.js';

/** The criteria whose loss would make an approval look freer than its author meant. */
const RESTRICTION =
  /approvalCriteria"|approvalAmounts|maxNumTransfers|coinTransfers|predeterminedBalances|Challenges|mustOwnTokens/;

/** An approval whose ranges are faulty is judged as if they were in order. */
const RANGES = /tokenIds|transferTimes|ownershipTimes|predeterminedBalances/;

type Field = keyof TokenCollection | 'mintEscrowCoinsToTransfer';

export interface Design extends Outcome {
  /** Its approvals, but for those that an error leaves in doubt. */
  readonly routes: readonly Route[];
  /** Whether no approval is in doubt, so that what `routes` lacks is really absent. */
  readonly whole: boolean;
  /** The routes that can be used, now or later. */
  readonly usable: readonly Route[];
  readonly flaws: ReadonlyMap<Route, Flaw>;
  /** The input's path to a field. For one that an update leaves as it is, the path to its `collectionId`. */
  pathOf(field: Field, rest?: string): string;
  /** Whether an error touches a field, so that its value is not what the author meant. */
  isFaulty(field: Field): boolean;
}

export function designOf(outcome: Outcome, errors: readonly Finding[], state: StateReader, now: bigint): Design {
  const { collection } = outcome;
  const pathOf = pathFinder(outcome);
  const doubted = approvalsWith(errors, pathOf('collectionApprovals'), castsDoubt);
  const misranged = approvalsWith(errors, pathOf('collectionApprovals'), (error, rest) =>
    RANGES.test(placeAndMeaning(error, rest)),
  );
  const all = routesOf(collection, state);
  const routes = all.filter((route) => !doubted.has(route.index) && !namesMissingList(route));
  const flaws = new Map<Route, Flaw>();
  for (const route of routes) {
    const flaw = !misranged.has(route.index) && flawOfRoute(route, collection, now);
    if (flaw) flaws.set(route, flaw);
  }
  const isFaulty = (field: Field): boolean => {
    const path = pathOf(field);
    return errors.some((error) => isWithin(error.path, path) || error.fix.includes(`mean "${field}"`));
  };
  const usable = routes.filter(
    (route) => misranged.has(route.index) || (!flaws.has(route) && !hasExpired(route.approval, now)),
  );
  const whole = routes.length === all.length && (all.length > 0 || !isFaulty('collectionApprovals'));
  return { ...outcome, routes, whole, usable, flaws, pathOf, isFaulty };
}

export function routePath(design: Design, { index }: Route, field?: string): string {
  return design.pathOf('collectionApprovals', field ? `[${index}].${field}` : `[${index}]`);
}

/** The standards that exchange a set amount of tokens for a set price. */
export const SALE_STANDARDS = [
  'Products',
  'Subscriptions',
  'Credit Token',
  'Spendable Credit',
  'Auction',
  'Crowdfund',
  'Prediction Market',
];

export function claims({ collection }: Design, ...standards: readonly string[]): boolean {
  return standards.some((standard) => collection.standards.includes(standard));
}

function namesMissingList({ approval, from, to, by }: Route): boolean {
  return [from, to, by].some(isEmptySet) && LIST_FIELDS.some((field) => !parseListId(approval[field]));
}

/** Whether an error, at `rest` inside an approval, hides who may use it or loses one of its restrictions. */
export function castsDoubt(error: Finding, rest: string): boolean {
  const lost = error.code === 'unknown_field' || error.code === 'wrong_type';
  return (
    rest === '' ||
    rest.endsWith('ListId') ||
    (lost && (rest === '.approvalCriteria' || RESTRICTION.test(placeAndMeaning(error, rest))))
  );
}

/** The indexes of the approvals that have an error of some kind. */
function approvalsWith(
  errors: readonly Finding[],
  listPath: string,
  isOfKind: (error: Finding, rest: string) => boolean,
): Set<number> {
  const indexes = new Set<number>();
  for (const error of errors) {
    const [, index, rest = ''] =
      (isWithin(error.path, listPath) && /^\[(\d+)\](.*)/.exec(error.path.slice(listPath.length))) || [];
    if (index !== undefined && isOfKind(error, rest)) indexes.add(Number(index));
  }
  return indexes;
}

/** Where an error is, and for a misspelt field what was meant. */
function placeAndMeaning({ fix }: Finding, rest: string): string {
  return fix.startsWith('Did you mean') ? `${rest} ${fix}` : rest;
}

function pathFinder({ origin, sources }: Outcome): Design['pathOf'] {
  const known = new Map<Field, string | undefined>();
  return (field, rest = '') => {
    if (origin === 'live' || origin === 'pasted') return `${field}${rest}`;
    if (!known.has(field)) known.set(field, placeOf(field, sources));
    const place = known.get(field);
    return place === undefined ? joinPath(sources[0]?.path ?? '', 'collectionId') : `${place}${rest}`;
  };
}

function placeOf(field: Field, sources: readonly LocatedMessage[]): string | undefined {
  if (field === 'collectionId') return undefined;
  const name = field === 'aliasPaths' || field === 'cosmosCoinWrapperPaths' ? `${field}ToAdd` : field;
  const flag = `update${field.charAt(0).toUpperCase()}${field.slice(1)}`;
  const source = sources.findLast(({ msg }) => {
    const update = asUpdate(msg) as Record<string, unknown> | undefined;
    const value = (msg.value as Record<string, unknown>)[name];
    return (
      update?.creates ||
      (flag in (update ?? {}) ? update?.[flag] && value !== undefined : Array.isArray(value) && value.length > 0)
    );
  });
  return source && joinPath(source.path, name);
}
