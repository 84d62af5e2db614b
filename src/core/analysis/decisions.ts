/** The design of a collection as questions with yes or no for an answer. They judge nothing. */
import { only } from '../ledger/address-lists.js';
import { backingOf } from '../ledger/paths.js';
import { MINT } from '../protocol/addresses.js';
import type { CollectionPermissions } from '../protocol/schema/index.js';
import type { Design } from './design.js';
import { approvalOpenings, firstAllowed } from './facts/powers.js';
import { burns, isOpen, type Route, seizes } from './facts/routes.js';
import { capsOf, gatesOf, priceOf } from './facts/terms.js';
import type { Scene } from './rules/rule.js';

export interface Decision {
  /** The message that the collection comes from; empty if the input is the collection. */
  readonly path: string;
  readonly code: string;
  readonly question: string;
  readonly answer: boolean;
}

type Test = (design: Design, scene: Scene) => boolean;

const someRoute =
  (test: (route: Route) => boolean): Test =>
  ({ usable }) =>
    usable.some(test);

function managerMay(name: Exclude<keyof CollectionPermissions, 'canUpdateCollectionApprovals'>): Test {
  return ({ collection }, { now }) =>
    collection.manager !== '' && firstAllowed(collection.collectionPermissions?.[name], now) !== undefined;
}

const QUESTIONS: readonly (readonly [code: string, question: string, test: Test])[] = [
  ['backed', 'Is every token backed by a coin?', ({ collection }) => backingOf(collection) !== undefined],
  ['mintable', 'Can tokens be minted?', someRoute(({ kind }) => kind === 'mint')],
  [
    'public_mint',
    'Can anyone mint, with no proof, vote or other gate?',
    someRoute(({ kind, by, criteria }) => kind === 'mint' && isOpen(by) && gatesOf(criteria).length === 0),
  ],
  [
    'paid_mint',
    'Does a mint cost coins?',
    someRoute(({ kind, criteria }) => kind === 'mint' && priceOf(criteria).length > 0),
  ],
  [
    'supply_capped',
    'Is the supply of each token capped for good?',
    ({ collection }) => Boolean(collection.invariants?.maxSupplyPerId),
  ],
  [
    'transferable',
    'Can holders send tokens to each other?',
    someRoute((route) => route.kind === 'transfer' && !burns(route) && !seizes(route)),
  ],
  ['burnable', 'Is there an approval for burning?', someRoute((route) => route.kind === 'transfer' && burns(route))],
  ['seizable', 'Can anyone move tokens without their holder?', someRoute(seizes)],
  [
    'withdrawals_limited',
    'Does a withdrawal have a limit?',
    someRoute(({ kind, criteria }) => kind === 'withdrawal' && capsOf(criteria).length > 0),
  ],
  [
    'royalties',
    'Do sales pay a royalty?',
    someRoute(({ criteria }) => Boolean(criteria?.userApprovalSettings?.userRoyalties?.percentage)),
  ],
  ['has_manager', 'Is there a manager?', ({ collection }) => collection.manager !== ''],
  [
    'mint_rules_editable',
    'Can the manager change who may mint?',
    ({ collection }, { now, state }) => approvalOpenings(collection, { from: only(MINT) }, now, state).length > 0,
  ],
  [
    'rules_editable',
    'Can the manager change any approval?',
    ({ collection }, { now, state }) => approvalOpenings(collection, {}, now, state).length > 0,
  ],
  ['freezable', 'Can the manager stop all transfers?', managerMay('canArchiveCollection')],
  ['deletable', 'Can the manager delete it?', managerMay('canDeleteCollection')],
  ['metadata_editable', "Can the manager change the collection's metadata?", managerMay('canUpdateCollectionMetadata')],
];

export function decisionsOf(scene: Scene): Decision[] {
  return scene.designs.flatMap((design) => {
    const path = design.sources[0]?.path ?? '';
    return QUESTIONS.map(([code, question, test]) => ({ path, code, question, answer: test(design, scene) }));
  });
}
