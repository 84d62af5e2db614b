/** A whole collection: pasted, live or about to be created. */
import { COLLECTION_LEVEL } from '../../ledger/approvals.js';
import { BLANK_HOLDER } from '../../ledger/holders.js';
import { backingOf } from '../../ledger/paths.js';
import { coinOf } from '../../protocol/coins.js';
import { countPoints } from '../../protocol/ranges.js';
import type { FlowKind, Part, Point, Power, Section } from './explanation.js';
import { gatesOf } from './holder-gates.js';
import { defaultsPoints } from './holders.js';
import { nameIn, type Placeholders } from './metadata.js';
import { overviewOf } from './overview.js';
import { addressName, capital, plural, present } from './phrases.js';
import { powersOf } from './powers.js';
import { pointsOf, type RuleBook, ruleBookOf } from './rule-book.js';
import type { Setting } from './scene.js';
import { aboutPoints, invariantPoints } from './structure.js';

const CHAPTERS: readonly (readonly [title: string, kinds: readonly FlowKind[]])[] = [
  ['Seizing tokens', ['seize']],
  ['Getting tokens', ['mint', 'deposit']],
  ['Payments', ['pay']],
  ['Withdrawing', ['withdraw']],
  ['Moving tokens', ['move', 'burn', 'wrap', 'unwrap']],
];

/** "a collection backed by USDC, with 2 transfer rules". */
export function natureOf({ collection }: Setting): string {
  const denom = backingOf(collection)?.conversion?.sideA?.denom;
  const made = denom
    ? `backed by ${coinOf(denom).symbol}, with`
    : `with ${plural(countPoints(collection.validTokenIds), 'token id')} and`;
  return `a collection ${made} ${plural(collection.collectionApprovals.length, 'transfer rule')}`;
}

export function collectionPart(setting: Setting, placeholders: Placeholders = {}): Omit<Part, 'title' | 'summary'> {
  const { collection } = setting;
  const gates = gatesOf(setting);
  const book = ruleBookOf(collection.collectionApprovals, { ...setting, ...COLLECTION_LEVEL }, gates);
  const powers = powersOf(setting);
  const sections: Section[] = [
    ...powerSections(powers, collection.manager),
    { title: 'Fixed at creation, for good', points: invariantPoints(setting) },
    ...ruleSections(book, setting),
    {
      title: 'What every holder starts with',
      points: defaultsPoints(collection.defaultBalances ?? BLANK_HOLDER, setting),
    },
    { title: 'About it', points: aboutPoints(setting, placeholders) },
  ];
  const untrustedName = nameIn(collection.collectionMetadata, placeholders);
  const overview = overviewOf({ book, gates, powers, setting });
  return { untrustedName, overview, sections, powers, manager: collection.manager, ...drawingOf(book) };
}

export function drawingOf({ described, leftOut }: RuleBook): Pick<Part, 'flows' | 'rulesLeftOut'> {
  return { flows: described.map(({ flow }) => flow), rulesLeftOut: leftOut.length };
}

export function ruleSections(book: RuleBook, setting: Setting): Section[] {
  return CHAPTERS.map(([title, kinds]) => {
    const points = pointsOf(book, { ...setting, ...COLLECTION_LEVEL }, kinds);
    const limited = book.described.filter(
      ({ route, flow }) =>
        kinds.includes(route.kind) && !flow.dead && flow.terms.some(({ kind }) => kind === 'limit' || kind === 'count'),
    );
    const addUp = limited.length > 1 && {
      text: "Each of these rules has tallies of its own, which add up unless a holder's rule limits them together.",
    };
    return { title, points: present([...points, addUp]) };
  });
}

/** Without a manager's name, where that is not known. */
export function powerSections(powers: readonly Power[], manager: string | undefined): Section[] {
  const who = manager ? `the manager, ${addressName(manager)},` : 'the manager';
  const open = powers.filter(({ state }) => state !== 'locked').map(openPoint);
  const locked = powers.filter(({ state }) => state === 'locked').map(({ action }) => action);
  return [
    {
      restatesPowers: true,
      title: manager === '' ? 'Not locked, but there is no manager to do it' : `What ${who} can still do`,
      points: open,
    },
    {
      restatesPowers: true,
      title: 'Permanently locked',
      points: locked.length > 0 ? [{ text: 'Nobody can ever:', details: locked }] : [],
    },
  ];
}

function openPoint({ action, state, details }: Power): Point {
  const qualifier = { open: '.', partly: ', in part.', guaranteed: '. This can never be locked.', locked: '.' }[state];
  return { text: `${capital(action)}${qualifier}`, details };
}
