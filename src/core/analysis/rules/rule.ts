import type { Attachments } from '../../input/drafts.js';
import type { LocatedMessage } from '../../input/subject.js';
import type { Approval } from '../../ledger/approvals.js';
import type { StateReader } from '../../ledger/tables.js';
import { quote } from '../../text/quote.js';
import type { Design } from '../design.js';
import type { Route } from '../facts/routes.js';
import type { Finding } from '../finding.js';
import type { Play, Proof, Prover, Setup } from '../witness/prover.js';

/** What a rule is shown. A rule is a pure function of it, and may be run again once more of the network is known. */
export interface Scene {
  /** None for a live collection. */
  readonly messages: readonly LocatedMessage[];
  readonly attachments: Attachments;
  readonly designs: readonly Design[];
  /** Whether the input is a collection, and so nothing that will be signed. */
  readonly isCollection: boolean;
  readonly isSandbox: boolean;
  readonly valid: boolean;
  readonly now: bigint;
  /** The network as it is. */
  readonly state: StateReader;
  /** The input as the first step of a witness. */
  readonly start: Omit<Setup, 'target'>;
  readonly prove: Prover;
  /** Whether an error has been reported at a path or inside it. */
  hasErrorAt(path: string): boolean;
  /** Whether an error leaves in doubt what the approval at a path was meant to allow. */
  isInDoubt(path: string): boolean;
  /** Plays a harm on one collection, after the input. `focus` names the approvals that it uses. */
  play(design: Design, focus: readonly Route[], play: Play): Proof;
}

/** A finding whose witness is not yet written out. */
export interface Lead<Code extends string = string> extends Omit<Finding, 'code' | 'severity' | 'witness'> {
  readonly code: Code;
  readonly severity: Exclude<Finding['severity'], 'error'>;
  readonly proof?: Proof;
}

export interface Rule<Code extends string = string> {
  /** Stable: people acknowledge findings by these. */
  readonly codes: readonly Code[];
  review(scene: Scene): Iterable<Lead<Code>>;
}

/** A rule about the transaction as a whole. */
export function defineRule<const Code extends string>(
  codes: readonly Code[],
  review: (scene: Scene) => Iterable<Lead<NoInfer<Code>>>,
): Rule<Code> {
  return { codes, review };
}

/** A rule about each collection that the input is, creates or changes. */
export function collectionRule<const Code extends string>(
  codes: readonly Code[],
  review: (design: Design, scene: Scene) => Iterable<Lead<NoInfer<Code>>>,
): Rule<Code> {
  return defineRule(codes, function* (scene) {
    for (const design of scene.designs) {
      for (const lead of review(design, scene)) yield isInherited(lead, design) ? asInherited(lead) : lead;
    }
  });
}

export function nameOf(route: Route | Approval): string {
  return quote(('approval' in route ? route.approval : route).approvalId, 48);
}

/** An update that leaves approvals, permissions and paths alone is not to blame for what is wrong with them. */
function isInherited({ severity, path }: Lead, { before, collection }: Design): boolean {
  if (!before || severity !== 'critical' || !path.endsWith('collectionId')) return false;
  return (
    before.collectionApprovals === collection.collectionApprovals && before.validTokenIds === collection.validTokenIds
  );
}

function asInherited<Code extends string>(lead: Lead<Code>): Lead<Code> {
  return { ...lead, severity: 'warning', message: `Already so before this update: ${lead.message}` };
}
