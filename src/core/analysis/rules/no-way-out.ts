/** Deposits that can never be turned back into coins. */
import {
  complement,
  intersectSets,
  isEmptySet,
  type MemberSet,
  NO_ONE,
  setsOverlap,
} from '../../ledger/address-lists.js';
import { backingOf } from '../../ledger/paths.js';
import { BURN_ADDRESS, MINT } from '../../protocol/addresses.js';
import { larger } from '../../protocol/ranges.js';
import type { UserBalanceStore } from '../../protocol/schema/index.js';
import { formatTime, LAST_DATE } from '../../protocol/time.js';
import { firstAllowed } from '../facts/powers.js';
import { type Route, without } from '../facts/routes.js';
import { collectionRule } from './rule.js';
import { whoText } from './wording.js';

const MOST_HOPS = 4;

export const noWayOut = collectionRule(
  ['no_way_out', 'way_out_expires', 'deposits_can_strand'],
  function* (design, { now }) {
    const { collection, usable, whole } = design;
    const backing = backingOf(collection)?.address;
    if (!backing || !whole) return;
    const path = design.pathOf('collectionApprovals');
    const canSend = design.isFaulty('defaultBalances') || holdersCanSend(collection.defaultBalances, now);
    const ways = usable.filter(({ criteria }) => canSend || criteria?.overridesFromOutgoingApprovals);
    const exits = ways.filter(({ kind }) => kind === 'withdrawal');
    const depositors = without(
      union(usable.filter(({ kind }) => kind === 'deposit').map(({ to }) => to)),
      MINT,
      backing,
      BURN_ADDRESS,
    );
    const leavers = whoCanLeave(exits, ways);

    if (exits.length === 0 || (!isEmptySet(depositors) && !setsOverlap(depositors, leavers))) {
      const cause = canSend
        ? 'No usable approval lets a holder of deposited tokens withdraw'
        : 'Holders can never approve an outgoing transfer';
      const fix = canSend
        ? `Add an approval from the holders to ${backing}, with allowBackedMinting and mustPrioritize.`
        : 'Set defaultBalances.autoApproveSelfInitiatedOutgoingTransfers.';
      yield {
        code: 'no_way_out',
        severity: 'critical',
        path,
        message: `${cause}, so whatever is deposited stays locked in.`,
        fix,
      };
      return;
    }
    const stuck = intersectSets(depositors, complement(leavers));
    if (!isEmptySet(stuck)) {
      const whom = stuck.whitelist
        ? whoText(stuck)
        : `anyone but ${whoText(without(complement(stuck), MINT, backing, BURN_ADDRESS))}`;
      const message = `A deposit can be made for ${whom}, who could never withdraw it.`;
      yield {
        code: 'deposits_can_strand',
        severity: 'warning',
        path,
        message,
        fix: "Narrow the deposit approval's toListId to those who can withdraw.",
      };
    }
    const last = exits
      .flatMap(({ approval }) => approval.transferTimes)
      .reduce((latest, { end }) => larger(latest, end), 0n);
    if (last < LAST_DATE) {
      const message = `The last way to withdraw ends at ${formatTime(last)}. Whatever is left then stays locked in.`;
      yield {
        code: 'way_out_expires',
        severity: 'warning',
        path,
        message,
        fix: 'Keep one withdrawal open for all time, if only to a recovery address.',
      };
    }
  },
);

function whoCanLeave(exits: readonly Route[], ways: readonly Route[]): MemberSet {
  let leavers = union(exits.map(({ from }) => from));
  for (let hop = 0; hop < MOST_HOPS; hop++) {
    const known = leavers;
    leavers = union([
      known,
      ...ways.filter(({ kind, to }) => kind === 'transfer' && setsOverlap(to, known)).map(({ from }) => from),
    ]);
  }
  return leavers;
}

/** Named members are gathered first, since joining them one set at a time would take quadratic time. */
function union(sets: readonly MemberSet[]): MemberSet {
  const named: MemberSet = {
    ...NO_ONE,
    addresses: new Set(sets.flatMap((set) => (set.whitelist ? [...set.addresses] : []))),
  };
  return complement(
    sets.filter((set) => !set.whitelist).reduce((rest, set) => intersectSets(rest, complement(set)), complement(named)),
  );
}

function holdersCanSend(defaults: UserBalanceStore | undefined, now: bigint): boolean {
  if (!defaults || defaults.autoApproveSelfInitiatedOutgoingTransfers || defaults.outgoingApprovals.length > 0)
    return true;
  const { canUpdateAutoApproveSelfInitiatedOutgoingTransfers: flag, canUpdateOutgoingApprovals: list } =
    defaults.userPermissions ?? {};
  return firstAllowed(flag, now) !== undefined || firstAllowed(list, now) !== undefined;
}
