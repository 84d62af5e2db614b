/** The short answers that come first. */
import { backingOf } from '../../ledger/paths.js';
import { listOf } from '../../text/quote.js';
import type { Answer, FlowKind, Power } from './explanation.js';
import { type Gates, standingConsents } from './holder-gates.js';
import { listParty } from './parties.js';
import { addressName, capital, plural, present, some } from './phrases.js';
import { type Reach, reachOf } from './powers.js';
import { gravestOf, type RuleBook } from './rule-book.js';
import type { Setting } from './scene.js';

const MAX_ACTIONS = 3;

/** All that the answers are drawn from. */
export interface Survey {
  readonly book: RuleBook;
  readonly gates: Gates;
  readonly powers: readonly Power[];
  readonly setting: Setting;
}

export function overviewOf(survey: Survey): Answer[] {
  const { book, setting } = survey;
  const reach = reachOf(setting);
  const isBacked = backingOf(setting.collection) !== undefined;
  const [payments, sources] = [gistsOf(book, ['pay']), gistsOf(book, ['mint', 'deposit'])];
  const getting = present([
    ...sources,
    sources.length + payments.length === 0 && 'Nobody: no rule lets tokens be minted or deposited.',
    reach.mint && 'The manager can add ways to mint.',
  ]);
  return [
    { question: 'Who can pay or be paid', statements: payments },
    { question: 'Who can get tokens', statements: getting },
    {
      question: isBacked ? 'Who can withdraw or move them' : 'Who can move tokens',
      statements: moving(survey, isBacked),
    },
    { question: 'Who can seize them', statements: seizing(survey, reach) },
    { question: 'What can change', statements: changing(survey) },
  ].filter(({ statements }) => statements.length > 0);
}

function countOf({ routes }: RuleBook, kinds: readonly FlowKind[]): number {
  return routes.filter(({ kind, deadBecause }) => kinds.includes(kind) && !deadBecause).length;
}

function gistsOf(book: RuleBook, kinds: readonly FlowKind[]): string[] {
  const shown = gravestOf(book.described.filter(({ route }) => kinds.includes(route.kind) && !route.deadBecause));
  const rest = countOf(book, kinds) - shown.length;
  const others = plural(rest, shown.length > 0 ? 'more rule' : 'rule');
  return present([...shown.map(({ gist }) => gist), rest > 0 && `${others} ${rest > 1 ? 'allow' : 'allows'} this.`]);
}

function moving({ book, setting }: Survey, isBacked: boolean): string[] {
  return present([
    setting.collection.isArchived && 'Nobody, while the collection is archived. Otherwise:',
    ...gistsOf(book, ['withdraw', 'move', 'burn', 'wrap', 'unwrap']),
    isBacked && countOf(book, ['withdraw']) === 0 && 'No rule lets a holder withdraw.',
    countOf(book, ['move']) === 0 && 'Holders cannot send tokens to each other.',
  ]);
}

function seizing({ book, gates, powers, setting }: Survey, reach: Reach): string[] {
  const takers = new Set(standingConsents(book.routes, gates).map(({ approval }) => approval.initiatedByListId));
  const named = some([...takers], (listId) => listParty(listId, 'other', setting).name);
  const today = present([
    ...gistsOf(book, ['seize']),
    named &&
      `${capital(named)} can move a holder's tokens without their signature, by a rule that every holder starts with.`,
  ]);
  // A default outgoing approval is consent given in advance, which a new rule can put to use.
  const canSeize = reach.seize || (reach.rewrite && gates.outgoing.routes.some(({ deadBecause }) => !deadBecause));
  const canErase = setting.collection.manager !== '' && isOpen(powers, 'canDeleteCollection');
  return present([
    ...today,
    today.length === 0 && (canSeize ? 'Nobody today.' : 'Nobody can take them from a holder, now or later.'),
    canSeize && 'The manager can add a rule that seizes tokens.',
    canErase && 'The manager can erase every balance, by deleting the collection.',
  ]);
}

function changing({ powers, setting: { collection } }: Survey): string[] {
  const open = powers.filter(({ state }) => state !== 'locked');
  if (open.length === 0) return ['Nothing: every setting is locked for good.'];
  if (!collection.manager)
    return ["Nothing: it has no manager. Only the chain's governance could change what is not locked."];
  const actions = open
    .slice(0, MAX_ACTIONS)
    .map(({ action, state }) => (state === 'partly' ? `${action} in part` : action));
  const rest = open.length - actions.length;
  return present([
    `The manager, ${addressName(collection.manager)}, can ${listOf(present([...actions, rest > 0 && `make ${plural(rest, 'other kind')} of change`]))}.`,
    !isOpen(powers, 'canUpdateCollectionApprovals') && 'The transfer rules are locked for good.',
  ]);
}

function isOpen(powers: readonly Power[], permission: string): boolean {
  return powers.some(({ name, state }) => name === permission && state !== 'locked');
}
