/** Every approval that an input sets, at any level, for the rules that treat them alike. */
import type { Approval } from '../../ledger/approvals.js';
import type { Design } from '../design.js';
import { ordersIn } from '../facts/orders.js';
import type { Scene } from './rule.js';

export interface PlacedApproval {
  readonly approval: Approval;
  readonly level: 'collection' | 'default' | 'holder';
  /** Absent for a holder's own approval. */
  readonly design?: Design;
  /** Whether the input is about to put it on the chain. */
  readonly isNew: boolean;
  pathTo(field?: string): string;
}

/** Several rules walk the same list, and a review's designs never change. */
const listed = new WeakMap<Scene['designs'], readonly PlacedApproval[]>();

export function approvalsOf(scene: Scene): readonly PlacedApproval[] {
  const approvals = listed.get(scene.designs) ?? [...placedIn(scene)];
  listed.set(scene.designs, approvals);
  return approvals;
}

function* placedIn({ designs, messages }: Scene): Generator<PlacedApproval> {
  const rest = (field?: string): string => (field ? `.${field}` : '');
  for (const design of designs) {
    const { collection, before, origin } = design;
    const isNew =
      origin === 'created' || (before !== undefined && before.collectionApprovals !== collection.collectionApprovals);
    for (const [index, approval] of collection.collectionApprovals.entries()) {
      yield {
        approval,
        level: 'collection',
        design,
        isNew,
        pathTo: (field) => design.pathOf('collectionApprovals', `[${index}]${rest(field)}`),
      };
    }
    for (const list of ['outgoingApprovals', 'incomingApprovals'] as const) {
      for (const [index, approval] of (collection.defaultBalances?.[list] ?? []).entries()) {
        const pathTo = (field?: string): string => design.pathOf('defaultBalances', `.${list}[${index}]${rest(field)}`);
        yield { approval, level: 'default', design, isNew: origin === 'created', pathTo };
      }
    }
  }
  for (const { approval, path } of ordersIn(messages)) {
    yield { approval, level: 'holder', isNew: true, pathTo: (field) => `${path}${rest(field)}` };
  }
}
