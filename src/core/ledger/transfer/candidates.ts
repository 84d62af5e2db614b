/** Which approvals of a level are tried, and in what order. */
import { quote } from '../../text/quote.js';
import { type Approval, isAutoScannable } from '../approvals.js';
import { CODES } from '../codes.js';
import type { Request } from './types.js';

export interface Candidates {
  /** Those that the transfer names, in stored order. They go first. */
  readonly prioritized: ReadonlySet<Approval>;
  /** Those that need no naming. It may hold prioritized ones too. */
  readonly scannable: readonly Approval[];
}

interface Index {
  readonly positions: ReadonlyMap<string, number>;
  readonly scannable: readonly Approval[];
}

/** Lists are immutable, so each is indexed once, and a transfer that names its approval need not read the others. */
const indexes = new WeakMap<readonly Approval[], Index>();

export function considersOnlyPrioritized({ leg, level }: Request): boolean {
  if (level === 'collection') return leg.onlyPrioritized;
  const { onlyCheckPrioritizedIncomingApprovals: incoming, onlyCheckPrioritizedOutgoingApprovals: outgoing } =
    leg.transfer;
  return level === 'incoming' ? incoming : outgoing;
}

export function candidatesOf(request: Request): Candidates {
  const { leg, level, approver, builtIn, approvals } = request;
  const { positions, scannable } = indexOf(approvals);
  leg.tx.effort.spend(leg.transfer.prioritizedApprovals.length);
  const named = new Map<string, number>();
  leg.transfer.prioritizedApprovals.forEach(({ approvalId, approvalLevel, approverAddress }, entry) => {
    if (approvalLevel === level && approverAddress === approver && !named.has(approvalId)) named.set(approvalId, entry);
  });
  const own = [...named.keys()]
    .flatMap((approvalId) => positions.get(approvalId) ?? [])
    .sort((a, b) => a - b)
    .map((position) => approvals[position] as Approval);
  for (const approval of own) checkVersion(request, approval, named.get(approval.approvalId) as number);
  const prioritized = new Set([...builtIn.filter(({ approvalId }) => named.has(approvalId)), ...own]);
  if (considersOnlyPrioritized(request)) return { prioritized, scannable: [] };
  return { prioritized, scannable: builtIn.length > 0 ? [...builtIn, ...scannable] : scannable };
}

/** The version of an approval that needs no naming is never compared. */
function checkVersion(
  { leg, level }: Request,
  { approvalId, approvalCriteria, version }: Approval,
  entry: number,
): void {
  const given = leg.transfer.prioritizedApprovals[entry]?.version;
  if (given === version || isAutoScannable(approvalCriteria)) return;
  leg.place
    .at('prioritizedApprovals', entry)
    .at('version')
    .fault(
      CODES.wrongVersion,
      `The ${level} approval ${quote(approvalId)} is at version ${version}, but the transfer names version ${given}.`,
      `Read its terms again, since they may have changed, then name version ${version}.`,
    );
}

const EMPTY_INDEX: Index = { positions: new Map(), scannable: [] };

function indexOf(approvals: readonly Approval[]): Index {
  let index = approvals.length > 0 ? indexes.get(approvals) : EMPTY_INDEX;
  if (!index) {
    index = {
      positions: new Map(approvals.map(({ approvalId }, position) => [approvalId, position])),
      scannable: approvals.filter(({ approvalCriteria }) => isAutoScannable(approvalCriteria)),
    };
    indexes.set(approvals, index);
  }
  return index;
}
