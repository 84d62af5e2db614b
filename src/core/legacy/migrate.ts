/** The way out of BitBadges 1.0: its badges become a draft of a present-day collection. */
import { addressOrAccount } from '../chain/account.js';
import { requireCollection } from '../chain/collections.js';
import { StateCopy } from '../chain/state-copy.js';
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { sliceBalances } from '../protocol/balances.js';
import { FULL, span } from '../protocol/ranges.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import { metadataOf } from '../templates/parts/collection.js';
import type { Built } from '../templates/template.js';
import { quote } from '../text/quote.js';
import { readAddressTable } from './address-table.js';
import type { Badge } from './badge.js';
import { identityOf, metadataOfBadge, ownershipTimesOf } from './badge-token.js';
import { metadataBytesOf, mintsThatFit } from './batch.js';
import { caveatsOf } from './caveats.js';
import { readLegacy } from './client.js';
import { collectionOf, ISSUE_APPROVAL, type Mint, mintMessage, type Token } from './collection.js';
import { fetchBadges } from './fetch-badges.js';
import type { Manifest, MigrationRequest } from './migration-schema.js';
import { type Placement, placeRecipients } from './recipients.js';
import { readSavedBadges } from './saved-badges.js';

const MAX_BADGES = 2000;
const MAX_ISSUES = 20_000;

export async function migrate(context: Context, request: MigrationRequest): Promise<Built & { manifest: Manifest }> {
  const { addresses, collectionId, limit, name, description, image } = request;
  const badges = await badgesOf(context, request);
  const table = addresses === undefined ? new Map() : await readAddressTable(context, addresses, 'addresses');
  const fromKeys = request.fromKeys ?? addresses === undefined;
  const placements = placeRecipients(badges, { table, fromKeys }, context.warn);
  const live = collectionId === undefined ? undefined : await requireCollection(context, collectionId);
  const creator = await addressOrAccount(context, request.creator ?? live?.createdBy, 'creator');

  const tokens = tokensOf(badges, live);
  const owed = mintsOf(tokens, placements);
  const due = live ? await notYetHeld(context, live, owed) : owed;
  const stored = live?.tokenMetadata.map(({ customData }) => ({ metadata: customData })) ?? tokens;
  const fit = mintsThatFit(due, metadataBytesOf(stored), !live);
  const mints = due.slice(0, limit ?? (context.settings.network === 'sandbox' ? undefined : fit));
  if (live && mints.length === 0) throw invalidInput('limit', 'it leaves nothing to issue.', 'Give 1 or more.');
  const manifest = manifestOf(tokens, placements);
  const now = await (await context.chain()).now();
  const counts = { mints: mints.length, deferred: due.length - mints.length, unmapped: manifest.unmapped.length };
  for (const caveat of caveatsOf(tokens, { ...counts, owed: owed.length, now, fit, creates: !live }))
    context.warn(caveat);

  const minting = mints.length > 0 ? [mintMessage(creator, collectionId ?? 0n, mints)] : [];
  const issued = `${mints.length} issued now, ${counts.deferred} left for later and ${counts.unmapped} unmapped`;
  if (live) return { messages: minting, manifest, summary: `Adds holders to collection ${collectionId}: ${issued}.` };
  const metadata = metadataOf({ name, description, image }, fallbackMetadata(badges));
  const creation = collectionOf(tokens, { creator, metadata, issues: owed.length + counts.unmapped });
  const summary = `A collection with one token for each 1.0 badge (${tokens.length}), which cannot be changed or transferred: ${issued}.`;
  return { messages: [creation, ...minting], manifest, summary };
}

async function badgesOf(context: Context, { badges: saved, badgeIds, issuer }: MigrationRequest): Promise<Badge[]> {
  const [source, other] = Object.entries({ badges: saved, badgeIds, issuer }).filter(
    ([, given]) => given !== undefined,
  );
  if (!source || other) {
    throw invalidInput(
      other?.[0] ?? 'badges',
      'exactly one source of badges is needed.',
      'Give badges (a saved JSON file), or badgeIds or issuer to fetch them.',
    );
  }
  const ids = issuer ? (await readLegacy(context, 'getUser', { userId: issuer })).badgesIssued : badgeIds;
  const badges = ids ? await fetchBadges(context, ids) : await readSavedBadges(context, saved, 'badges');
  const issues = badges.reduce((sum, { recipients }) => sum + recipients.length, 0);
  if (badges.length === 0) throw invalidInput(source[0], 'no badge was found there.', 'Check it and call again.');
  if (badges.length <= MAX_BADGES && issues <= MAX_ISSUES) return badges;
  throw invalidInput(
    source[0],
    `${badges.length} badges with ${issues} recipients pass the limit of ${MAX_BADGES} with ${MAX_ISSUES}.`,
    'Make several collections of them.',
  );
}

function tokensOf(badges: readonly Badge[], live: TokenCollection | undefined): Token[] {
  if (live && !live.collectionApprovals.some(({ approvalId }) => approvalId === ISSUE_APPROVAL)) {
    throw invalidInput('collectionId', 'legacy_migrate did not make it.', 'Leave it out to make a new collection.');
  }
  const liveIds = new Map(live?.tokenMetadata.map((entry) => [identityOf(entry.customData), entry.tokenIds[0]?.start]));
  return badges.map((badge, index) => {
    const metadata = metadataOfBadge(badge);
    const id = live ? liveIds.get(identityOf(metadata)) : BigInt(index + 1);
    if (id) return { id, badge, metadata, ownershipTimes: ownershipTimesOf(badge) };
    const cause = `the collection has no token for the badge ${quote(badge.id || badge.title)}.`;
    throw invalidInput('collectionId', cause, 'Give the badges from which it was made.');
  });
}

/** A badge is held or it is not, so two recipients with one address get one between them. */
function mintsOf(tokens: readonly Token[], placements: ReadonlyMap<string, Placement>): Mint[] {
  return tokens.flatMap((token) => {
    const placed = token.badge.recipients.map((recipient) => placements.get(recipient) as Placement);
    const addresses = new Set(placed.flatMap((placement) => ('address' in placement ? [placement.address] : [])));
    return [...addresses].map((address) => ({ token, address }));
  });
}

async function notYetHeld(context: Context, live: TokenCollection, mints: readonly Mint[]): Promise<Mint[]> {
  const due = await new StateCopy(await context.chain()).run((state) =>
    mints.filter(({ token, address }) => {
      const held = state.get('holder', [live.collectionId.toString(), address])?.balances ?? [];
      return sliceBalances(held, span(token.id), FULL).length === 0;
    }),
  );
  if (due.length > 0) return due;
  throw invalidInput(
    'collectionId',
    'every mapped recipient holds their badge already, so there is nothing to issue.',
    'If some are still unmapped, add them to addresses.',
  );
}

function manifestOf(tokens: readonly Token[], placements: ReadonlyMap<string, Placement>): Manifest {
  const unmapped = tokens.flatMap(({ id, badge }) =>
    [...new Set(badge.recipients)].flatMap((recipient) => {
      const placement = placements.get(recipient) as Placement;
      return 'reason' in placement ? [{ recipient, tokenId: id.toString(), ...placement }] : [];
    }),
  );
  return {
    unmapped,
    tokens: tokens.map(({ id, badge }) => ({
      tokenId: id.toString(),
      badgeId: badge.id?.slice(0, 200),
      title: badge.title.slice(0, 200),
    })),
    mapped: [...placements].flatMap(([recipient, place]) => ('address' in place ? [{ recipient, ...place }] : [])),
  };
}

function fallbackMetadata([first, ...others]: readonly Badge[]): { name: string; description: string } {
  const name = first && others.length === 0 ? first.title : '';
  return { name: name || 'BitBadges 1.0 badges', description: 'Badges first issued on BitClout, with BitBadges 1.0.' };
}
