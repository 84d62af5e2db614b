import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { defineRecords } from '../store/records.js';
import { quote } from '../text/quote.js';
import { Badge } from './badge.js';
import { legacyRoot, readLegacy } from './client.js';

const BATCH = 100;

/** A badge never changes, so a fetched one is kept for good, under the service that gave it. */
const fetchedBadges = defineRecords({ kind: 'legacy-badges', format: 1, schema: Badge });

/** The badges with these ids, in their order. The service skips an id that it does not know; here that is an error. */
export async function fetchBadges(context: Context, badgeIds: readonly string[]): Promise<Badge[]> {
  const kept = fetchedBadges(context.store, legacyRoot(context.settings));
  const badges = new Map<string, Badge | undefined>();
  for (const id of badgeIds) badges.set(id, await kept.get(id));
  const lacking = (): string[] => [...badges].flatMap(([id, badge]) => (badge ? [] : [id]));

  for (const wanted = lacking(); wanted.length > 0; ) {
    const reply = await readLegacy(context, 'getBadges', { badgeIds: wanted.splice(0, BATCH) });
    for (const badge of reply.badges) {
      if (!badge.id || !badges.has(badge.id)) continue;
      badges.set(badge.id, badge);
      await kept.put(badge.id, badge);
    }
  }
  const unknown = lacking();
  if (unknown.length === 0) return [...badges.values()] as Badge[];
  const named = unknown.slice(0, 20).map((id) => quote(id));
  throw new BadgesmithError(
    'not_found',
    `The 1.0 service lacks ${unknown.length} of the badges: ${named.join(', ')}.`,
    {
      hint: 'Check those ids, or give badgeIds without them.',
    },
  );
}
