/** Describes a list of approvals within the room that there is, so that every sort of rule among them is seen. */
import { type Approval, isPredetermined } from '../../ledger/approvals.js';
import { formatCoin } from '../../protocol/amounts.js';
import { larger, smaller } from '../../protocol/ranges.js';
import type { FlowKind, Point } from './explanation.js';
import type { Gates } from './holder-gates.js';
import { limitsOn } from './limits.js';
import { plural, present, sentences, some } from './phrases.js';
import { type Route, routeOf } from './routes.js';
import { describeRule, type Rule } from './rule.js';
import { amountText, type Level } from './scene.js';

interface RankedRule extends Rule {
  /** The lower, the more it allows, or the less it is like the others. */
  readonly rank: number;
}

export interface RuleBook {
  readonly routes: readonly Route[];
  /** In their stored order. */
  readonly described: readonly RankedRule[];
  readonly leftOut: readonly Route[];
}

const MAX_GISTS = 3;

/** Gravest first. */
const KINDS: readonly FlowKind[] = ['seize', 'mint', 'withdraw', 'pay', 'deposit', 'move', 'burn', 'wrap', 'unwrap'];

export function ruleBookOf(approvals: readonly Approval[], level: Level, gates?: Gates): RuleBook {
  const routes = approvals.map((approval) => routeOf(approval, level));
  const rules = new Map<Route, RankedRule>();
  const kindsSeen = new Set<FlowKind>();
  for (const route of byTurns(routes, level)) {
    const isFirstOfKind = !kindsSeen.has(route.kind) && level.level === 'collection';
    const isWanted =
      level.approvalId === undefined
        ? level.room.left > 0 || isFirstOfKind
        : route.approval.approvalId === level.approvalId && level.room.left > 0;
    if (!isWanted) continue;
    const rule = describeRule(route, level, gates);
    rules.set(route, { ...rule, rank: rules.size });
    kindsSeen.add(route.kind);
    level.room.left -= JSON.stringify(rule.point).length;
  }
  return {
    routes,
    described: routes.flatMap((route) => rules.get(route) ?? []),
    leftOut: routes.filter((route) => !rules.has(route)),
  };
}

/** The few rules that a summary names, in their stored order. */
export function gravestOf(rules: readonly RankedRule[]): RankedRule[] {
  const gravest = rules.toSorted((a, b) => a.rank - b.rank).slice(0, MAX_GISTS);
  return rules.filter((rule) => gravest.includes(rule));
}

/** The points for the rules of some kinds, with a digest of those left out. */
export function pointsOf({ described, leftOut }: RuleBook, level: Level, kinds: readonly FlowKind[] = KINDS): Point[] {
  const rest = leftOut.filter(({ kind }) => kinds.includes(kind));
  const points = described.filter(({ route }) => kinds.includes(route.kind)).map(({ point }) => point);
  return rest.length > 0 ? [...points, digestOf(rest, level)] : points;
}

/** One rule of each shape, the loosest shapes first; then a second of each, and so on. */
function byTurns(routes: readonly Route[], level: Level): Route[] {
  const seen = new Map<string, number>();
  const ranked = routes.map((route) => {
    const shape = shapeOf(route, level);
    const turn = seen.get(shape) ?? 0;
    seen.set(shape, turn + 1);
    return { route, shape, turn };
  });
  return ranked
    .sort((a, b) => a.turn - b.turn || (a.shape < b.shape ? -1 : Number(a.shape > b.shape)))
    .map(({ route }) => route);
}

/** Shapes sort by how much they allow. */
function shapeOf(route: Route, level: Level): string {
  const { approval, kind, signers, to, deadBecause } = route;
  const criteria = approval.approvalCriteria;
  const limits = limitsOn(route, level).map(
    ({ counts, type, resetsAt }) => `${counts}${type}${resetsAt !== undefined}`,
  );
  const restraints = [
    signers.whitelist,
    criteria?.coinTransfers.some((payment) => !payment.overrideFromWithApproverAddress),
    limits.length,
    !criteria?.coinTransfers.some((payment) => payment.overrideFromWithApproverAddress),
    isPredetermined(criteria?.predeterminedBalances),
    criteria?.merkleChallenges.length,
    criteria?.votingChallenges.length,
    criteria?.mustOwnTokens.length,
    criteria?.dynamicStoreChallenges.length,
    criteria?.ethSignatureChallenges.length,
    criteria?.evmQueryChallenges.length,
    criteria?.userApprovalSettings,
    to.whitelist,
  ];
  return `${Number(!!deadBecause)}${KINDS.indexOf(kind)}${restraints.map((one) => Number(!!one)).join('')}${limits}`;
}

function digestOf(routes: readonly Route[], level: Level): Point {
  const live = routes.filter(({ deadBecause }) => !deadBecause);
  const limits = live.map((route) => limitsOn(route, level));
  const amounts = limits.flat().filter(({ counts }) => counts === 'amount');
  const highest = amounts.reduce((most, { limit }) => larger(most, limit), 0n);
  const counts = present([
    `${live.filter(({ signers }) => !signers.whitelist).length} open to any signer`,
    `${limits.filter((own) => own.length === 0).length} with no limit`,
    `${live.filter(({ approval }) => !approval.approvalCriteria?.coinTransfers.length).length} with no payment`,
    live.length < routes.length && `${routes.length - live.length} that cannot be used`,
  ]);
  const prices = priceRanges(live);
  return {
    text: `Left out: ${plural(routes.length, 'more rule')}. To see one, call explain with its approvalId.`,
    details: [
      sentences(
        `Among them: ${counts.join(', ')}.`,
        prices && `Their payments run ${prices}.`,
        highest > 0n && `The highest amount limit is ${amountText(highest, level.collection.validTokenIds, level)}.`,
      ),
    ],
  };
}

function priceRanges(routes: readonly Route[]): string {
  const ranges = new Map<string, [bigint, bigint]>();
  const payments = routes.flatMap(({ approval }) => approval.approvalCriteria?.coinTransfers ?? []);
  for (const { denom, amount } of payments.flatMap(({ coins }) => coins)) {
    const [low, high] = ranges.get(denom) ?? [amount, amount];
    ranges.set(denom, [smaller(low, amount), larger(high, amount)]);
  }
  return some(
    [...ranges],
    ([denom, ends]) => `from ${ends.map((amount) => formatCoin({ denom, amount })).join(' to ')}`,
  );
}
