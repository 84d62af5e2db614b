/** Refuses the changes that permissions forbid. */
import { coversRanges, includesPoint, MAX_UINT64, mergeRanges, type Ranges } from '../../protocol/ranges.js';
import type { ActionPermission } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { quote } from '../../text/quote.js';
import type { Approval } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Effort } from '../effort.js';
import type { Place } from '../refusals.js';
import { sameValue } from '../same-value.js';
import type { StateReader } from '../tables.js';
import { formatTokenIds } from '../units.js';
import { firstMatches, idRegion, namesNobody, POINT, type Region, subtractRegion } from './regions.js';
import { approvalRegion, type Permission, type Rule, rulesOf } from './rules.js';

/** What judging a change takes. A transaction is one. */
export interface Judge extends StateReader {
  readonly now: bigint;
  readonly effort: Effort;
}

/** A permission list, with the name of its field. */
export type Named<Entry = Permission> = readonly [name: string, permissions: readonly Entry[]];

interface Change {
  readonly region: Region;
  readonly describe: (part: Region) => string;
}

export function permitAction(judge: Judge, permission: Named<ActionPermission>, action: string, place: Place): void {
  permit(judge, permission, () => [{ region: POINT, describe: () => action }], place);
}

export function permitIds(judge: Judge, permission: Named, action: string, tokenIds: Ranges, place: Place): void {
  const describe = (part: Region): string => `${action} ${formatTokenIds(part.ranges[0] ?? [])}`;
  permit(judge, permission, () => [{ region: idRegion(tokenIds), describe }], place);
}

export function permitApprovals(
  judge: Judge,
  permission: Named,
  lists: { readonly before: readonly Approval[]; readonly after: readonly Approval[] },
  place: Place,
): void {
  const changes = (): Change[] => [
    ...changedPoints(judge, lists.before, lists.after, 'removing'),
    ...changedPoints(judge, lists.after, lists.before, 'adding'),
  ];
  permit(judge, permission, changes, place);
}

/** A permission may only grow: each point stays covered, with at least the same permitted and forbidden times. */
export function checkNotWeakened(
  judge: Judge,
  [name, before]: Named,
  after: readonly Permission[],
  place: Place,
): void {
  const old = rulesOf(before, judge);
  checkCanBeKept(name, old, place);
  if (before.length === 0 || before === after) return;
  const next = rulesOf(after, judge);
  const keeps = (rule: Rule, successor: Rule | undefined): boolean =>
    successor !== undefined &&
    coversRanges(successor.permitted, rule.permitted) &&
    coversRanges(successor.forbidden, rule.forbidden);
  const moved = old.findIndex((rule, index) => !sameScope(before[index], after[index]) || !keeps(rule, next[index]));
  for (let index = moved; index >= 0 && index < old.length; index++) {
    const rule = old[index] as Rule;
    for (const own of firstMatches(rule.region, old.slice(0, index), judge.effort)) {
      if (own.entry) continue;
      for (const { entry } of firstMatches(own.region, next, judge.effort)) {
        if (keeps(rule, entry)) continue;
        const loss = entry ? 'lose some of its permitted or forbidden times' : 'no longer be covered';
        const fix = `Resend the stored entries of ${name} first and unchanged; you may add times and further entries.`;
        place.fault(CODES.permissionWeakened, `Permissions are permanent, but ${name}[${index}] would ${loss}.`, fix);
        return;
      }
    }
  }
}

/** The chain looks for each old entry by what it shares with the new ones, and an empty list shares nothing. */
function checkCanBeKept(name: string, rules: readonly Rule[], place: Place): void {
  const index = rules.findIndex(({ region }) => namesNobody(region));
  if (index < 0) return;
  place.fault(
    CODES.permissionWeakened,
    `The stored ${name}[${index}] has a list with no member, so the chain takes any update of the permissions as dropping it.`,
    'Use an update message that leaves the permissions alone; every Set… message of a manager replaces them.',
  );
}

function sameScope(a: Permission | undefined, b: Permission | undefined): boolean {
  const timeless = { permanentlyPermittedTimes: undefined, permanentlyForbiddenTimes: undefined };
  return b !== undefined && sameValue({ ...a, ...timeless }, { ...b, ...timeless });
}

function permit(judge: Judge, [name, permissions]: Named, changes: () => Change[], place: Place): void {
  const { now, effort } = judge;
  const forbidsNow = permissions.map(({ permanentlyForbiddenTimes }) => includesPoint(permanentlyForbiddenTimes, now));
  const relevant = permissions.slice(0, forbidsNow.lastIndexOf(true) + 1);
  if (relevant.length === 0) return;
  const rules = rulesOf(relevant, judge).map((rule, index) => ({ ...rule, index }));
  for (const change of changes()) {
    for (const { region, entry } of firstMatches(change.region, rules, effort)) {
      if (!entry || !forbidsNow[entry.index]) continue;
      const end = mergeRanges(entry.forbidden).find((range) => range.end >= now)?.end ?? MAX_UINT64;
      const forGood = end >= MAX_UINT64;
      place.fault(
        CODES.forbidden,
        `${name}[${entry.index}] forbids ${change.describe(region)} ${forGood ? 'for good' : `until ${formatTime(end)}`}.`,
        forGood
          ? 'Leave it exactly as it is stored: nobody can lift a permission.'
          : 'Wait until then, or leave it as it is.',
      );
      return;
    }
  }
}

/** The points of one list that the other lacks, or has on other terms. */
function changedPoints(judge: Judge, own: readonly Approval[], others: readonly Approval[], verb: string): Change[] {
  const counterparts = new Map(others.map((approval) => [approval.approvalId, approval]));
  return own.flatMap((approval) => {
    const other = counterparts.get(approval.approvalId);
    const whole = approvalRegion(approval, judge);
    const kept = other && sameValue(termsOf(approval), termsOf(other)) ? approvalRegion(other, judge) : undefined;
    const describe = (): string => `${other ? 'changing' : verb} approval ${quote(approval.approvalId)}`;
    return (kept ? subtractRegion(whole, kept, judge.effort) : [whole]).map((region) => ({ region, describe }));
  });
}

/** The chain is blind to the EVM queries of a user's approval. */
function termsOf({ uri, customData, approvalCriteria: criteria, fromListId, toListId }: Approval): unknown {
  const ofUser = fromListId === undefined || toListId === undefined;
  return [uri, customData, criteria && ofUser ? { ...criteria, evmQueryChallenges: [] } : criteria];
}
