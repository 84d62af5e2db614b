/** The 1.0 routes as the service ran them, which is not always as its manual gave them. */
import { z } from 'zod';
import { Badge } from './badge.js';
import { CollectionChange, id, NewBadge, NewCollection, NewListing, name, publicKey } from './requests.js';

export interface Route<Params extends z.ZodType = z.ZodType, Reply extends z.ZodType = z.ZodType> {
  readonly method: 'GET' | 'POST';
  /** Each `:name` is filled from the parameters. The other parameters are the body. */
  readonly path: string;
  readonly params: Params;
  readonly reply: Reply;
}

function route<Params extends z.ZodType, Reply extends z.ZodType>(
  method: Route['method'],
  path: string,
  params: Params,
  reply: Reply,
): Route<Params, Reply> {
  return { method, path, params, reply };
}

const ids = z.array(z.string()).default([]);
const text = z.string().nullish();

const User = z.looseObject({
  badgesIssued: ids,
  badgesReceived: ids,
  badgesListed: ids,
  badgesAccepted: ids,
  badgesPending: ids,
  issuedCollections: ids,
  receivedCollections: ids,
});
const looks = { description: text, imageUrl: text, backgroundColor: text, dateCreated: z.number().nullish() };
const Listing = z.looseObject({ id: text, title: z.string(), issuer: text, preReqs: text, validity: text, ...looks });
const Collection = z.looseObject({
  name: z.string(),
  badges: ids,
  issuers: ids,
  recipients: ids,
  receivedCollection: z.boolean().nullish(),
  ...looks,
});
const Badges = z.looseObject({ badges: z.array(Badge) });
const Fee = z.looseObject({ TransactionHex: z.string(), amountNanos: z.number() });
const Done = z.looseObject({ general: text });
/** BitClout's own answer, which the service passes on. */
const Relayed = z.looseObject({});

const takes = z.strictObject;
const count = z.int().min(1);
const user = takes({ userId: publicKey });
const badge = takes({ badgeId: id });

export const READS = {
  getUser: route('GET', '/users/:userId', user, User),
  getBadge: route('GET', '/badge/:badgeId', badge, Badge),
  getBadges: route('POST', '/badges', takes({ badgeIds: z.array(id).min(1).max(10_000) }), Badges),
  getRecentBadges: route('GET', '/recentBadges/:count', takes({ count }), Badges),
  getFeeTransaction: route(
    'GET',
    '/feeTxn/:senderKey/:numRecipients',
    takes({ senderKey: publicKey, numRecipients: count }),
    Fee,
  ),
  getListing: route('GET', '/badgePages/:id', takes({ id }), Listing),
  getListings: route('GET', '/userBadgePages/:userId', user, z.looseObject({ badgePages: z.array(Listing) })),
  getCollection: route('GET', '/collections/:userId/:name', user.extend({ name }), Collection),
  getCollections: route('GET', '/collections/:userId', user, z.looseObject({ collections: z.array(Collection) })),
  getUsername: route('GET', '/username/:publicKey', takes({ publicKey }), Relayed),
  getPublicKey: route('GET', '/publicKey/:username', takes({ username: id }), Relayed),
  getHodlers: route('POST', '/hodlers', takes({ Username: id, NumToFetch: count }), Relayed),
};

export const WRITES = {
  createBadge: route('POST', '/badge', NewBadge, Badge),
  acceptBadge: route('POST', '/acceptBadge', badge, Done),
  declineBadge: route('POST', '/declineBadge', badge, Done),
  hideAcceptedBadge: route('POST', '/hideAcceptedBadge', badge, Done),
  hideIssuedBadge: route('POST', '/hideIssuedBadge', badge, Done),
  createListing: route('POST', '/badgePages', NewListing, Listing.partial()),
  deleteListing: route('POST', '/badgePages/:id', takes({ id }), Done),
  createCollection: route('POST', '/createCollection', NewCollection, Collection.partial()),
  deleteCollection: route('POST', '/deleteCollection', takes({ name }), Done),
  addToCollection: route('POST', '/addToCollection', CollectionChange, Done),
  removeFromCollection: route('POST', '/removeFromCollection', CollectionChange, Done),
};

export type ReadName = keyof typeof READS;
export type WriteName = keyof typeof WRITES;

type Routes = typeof READS & typeof WRITES;
export type ReplyOf<Name extends keyof Routes> = z.output<Routes[Name]['reply']>;
