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

const EMPTY_INDEX: Index = { positions: new Map(), scannable: [] };
const NONE: ReadonlySet<Approval> = new Set();

export function considersOnlyPrioritized({ leg, level }: Request): boolean {
  if (level === 'collection') return leg.onlyPrioritized;
  const { onlyCheckPrioritizedIncomingApprovals: incoming, onlyCheckPrioritizedOutgoingApprovals: outgoing } =
    leg.transfer;
  return level === 'incoming' ? incoming : outgoing;
}

export function candidatesOf(request: Request): Candidates {
  const prioritized = prioritizedIn(request);
  if (considersOnlyPrioritized(request)) return { prioritized, scannable: [] };
  const { builtIn, approvals } = request;
  const { scannable } = indexOf(approvals);
  return { prioritized, scannable: builtIn.length > 0 ? builtIn.concat(scannable) : scannable };
}

function prioritizedIn(request: Request): ReadonlySet<Approval> {
  const { leg, level, approver, builtIn, approvals } = request;
  const entries = leg.transfer.prioritizedApprovals;
  leg.tx.effort.spend(entries.length);
  if (!entries.some(({ approvalLevel }) => approvalLevel === level)) return NONE;
  const { positions } = indexOf(approvals);
  const named = new Set<string>();
  const own: number[] = [];
  for (const [entry, { approvalId, approvalLevel, approverAddress }] of entries.entries()) {
    if (approvalLevel !== level || approverAddress !== approver || named.has(approvalId)) continue;
    named.add(approvalId);
    const position = positions.get(approvalId);
    if (position === undefined) continue;
    checkVersion(request, approvals[position] as Approval, entry);
    own.push(position);
  }
  const prioritized = new Set(builtIn.filter(({ approvalId }) => named.has(approvalId)));
  for (const position of own.sort((a, b) => a - b)) prioritized.add(approvals[position] as Approval);
  return prioritized;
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
