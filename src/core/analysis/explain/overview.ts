/** The short answers that come first. */
import { backingOf } from '../../ledger/paths.js';
import { listOf } from '../../text/quote.js';
import type { FlowKind, Point, Power } from './explanation.js';
import { type Gates, standingConsents } from './holder-gates.js';
import { listParty } from './parties.js';
import { addressName, capital, plural, present, sentences, some } from './phrases.js';
import { reachOf } from './powers.js';
import type { RuleBook } from './rule-book.js';
import type { Setting } from './scene.js';

const MAX_GISTS = 3;

export function overviewOf(book: RuleBook, gates: Gates, powers: readonly Power[], setting: Setting): Point[] {
  const { collection } = setting;
  const reach = reachOf(setting);
  const has = (...kinds: FlowKind[]): boolean =>
    book.routes.some(({ kind, deadBecause }) => kinds.includes(kind) && !deadBecause);
  const canErase =
    collection.manager !== '' && powers.some(({ name, state }) => name === 'canDeleteCollection' && state !== 'locked');
  const getting = sentences(
    gistOf(book, ['mint', 'deposit']) || 'Nobody: no rule lets tokens be minted or deposited.',
    reach.mint && 'The manager can add ways to mint.',
  );
  const moving = sentences(
    collection.isArchived && 'Nobody, while the collection is archived. Otherwise:',
    gistOf(book, ['withdraw', 'move', 'burn', 'wrap', 'unwrap']),
    backingOf(collection) && !has('withdraw') && 'No rule lets a holder withdraw.',
    !has('move') && 'Holders cannot send tokens to each other.',
  );
  return present<Point>([
    has('pay') && { label: 'Who can pay or be paid', text: gistOf(book, ['pay']) },
    (has('mint', 'deposit') || !has('pay') || reach.mint) && { label: 'Who can get tokens', text: getting },
    { label: backingOf(collection) ? 'Who can withdraw or move them' : 'Who can move tokens', text: moving },
    {
      label: 'Who can seize them',
      text: sentences(
        seizing(book, gates, setting, reach.seize),
        canErase && 'The manager can erase every balance, by deleting the collection.',
      ),
    },
    { label: 'What can change', text: changing(powers, collection.manager) },
  ]);
}

function gistOf({ routes, described }: RuleBook, kinds: readonly FlowKind[]): string {
  const live = routes.filter(({ kind, deadBecause }) => kinds.includes(kind) && !deadBecause);
  const candidates = described.filter(({ route }) => kinds.includes(route.kind) && !route.deadBecause);
  const gravest = candidates.toSorted((a, b) => a.rank - b.rank).slice(0, MAX_GISTS);
  const shown = candidates.filter((rule) => gravest.includes(rule));
  const rest = live.length - shown.length;
  return sentences(
    ...shown.map(({ gist }) => gist),
    rest > 0 &&
      `${capital(plural(rest, shown.length > 0 ? 'more rule allows' : 'rule allows', shown.length > 0 ? 'more rules allow' : 'rules allow'))} this.`,
  );
}

function seizing(book: RuleBook, gates: Gates, setting: Setting, managerCan: boolean): string {
  const takers = new Set(standingConsents(book.routes, gates).map(({ approval }) => approval.initiatedByListId));
  const named = some([...takers], (listId) => listParty(listId, 'other', setting).name);
  const today = sentences(
    gistOf(book, ['seize']),
    named &&
      `${capital(named)} can move a holder's tokens without their signature, by a rule that every holder starts with.`,
  );
  if (managerCan) return `${today || 'Nobody today.'} The manager can add a rule that seizes tokens.`;
  return today || 'Nobody can take them from a holder, now or later.';
}

function changing(powers: readonly Power[], manager: string): string {
  const open = powers.filter(({ state }) => state !== 'locked');
  if (open.length === 0) return 'Nothing: every setting is locked for good.';
  if (!manager) return 'Nothing: it has no manager. Only a vote of the whole chain could change what is not locked.';
  const actions = open
    .slice(0, MAX_GISTS)
    .map(({ action, state }) => (state === 'partly' ? `${action} in part` : action));
  const rest = open.length - actions.length;
  return sentences(
    `The manager, ${addressName(manager)}, can ${listOf(rest > 0 ? [...actions, `make ${plural(rest, 'other kind')} of change`] : actions)}.`,
    !open.some(({ name }) => name === 'canUpdateCollectionApprovals') && 'The transfer rules are locked for good.',
  );
}
