/** A collection while it is being edited, whether it exists yet or not. */

import { addressOrAccount } from '../chain/account.js';
import { requireCollection } from '../chain/collections.js';
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import type { Attachments } from '../input/drafts.js';
import { runnableDraft, type Subject } from '../input/subject.js';
import { assertReadable } from '../protocol/codec/read-json.js';
import { fingerprint } from '../protocol/hash.js';
import { createMessage, createsCollection, type Msg } from '../protocol/messages.js';
import {
  create,
  MsgCreateCollection,
  type MsgUpdateCollection,
  type TokenCollection,
  type Transfer,
} from '../protocol/schema/index.js';
import { OPEN_HOLDERS } from '../templates/parts/collection.js';
import { withCreator } from './creator.js';

export interface Design {
  /** The collection as it should come out. For an update, the paths and the escrow are what is to be added. */
  readonly fields: MsgCreateCollection;
  /** The collection as it is now, for an update. */
  readonly base: TokenCollection | undefined;
  /** Run by the creator, straight after. */
  readonly transfers: readonly Transfer[];
  /** The draft's other messages, which are kept as they are. */
  readonly before: readonly Msg[];
  readonly after: readonly Msg[];
  readonly attachments: Attachments;
}

/** Each field that an update replaces, and the flag that says so. */
const UPDATE_FLAGS = {
  validTokenIds: 'updateValidTokenIds',
  collectionPermissions: 'updateCollectionPermissions',
  manager: 'updateManager',
  collectionMetadata: 'updateCollectionMetadata',
  tokenMetadata: 'updateTokenMetadata',
  customData: 'updateCustomData',
  collectionApprovals: 'updateCollectionApprovals',
  standards: 'updateStandards',
  isArchived: 'updateIsArchived',
} as const;

type Updatable = keyof typeof UPDATE_FLAGS;
const UPDATABLE = Object.keys(UPDATE_FLAGS) as Updatable[];

type CollectionMsg = Msg<'CreateCollection' | 'UpdateCollection' | 'UniversalUpdateCollection'>;

const ALONE = { transfers: [], before: [], after: [], attachments: {} };

export async function designOf(
  context: Context,
  subject: Subject | undefined,
  creator: string | undefined,
): Promise<Design> {
  if (subject && subject.kind !== 'collection') {
    const design = await draftDesign(context, subject);
    return creator ? withCreator(design, creator) : design;
  }
  if (!subject) {
    const signer = await addressOrAccount(context, creator, 'creator');
    const fields = create(MsgCreateCollection, {
      creator: signer,
      manager: signer,
      defaultBalances: OPEN_HOLDERS,
      collectionPermissions: {},
    });
    return { ...ALONE, fields, base: undefined };
  }
  assertReadable(subject.problems);
  // A pasted copy may be stale, and an update replaces whole fields.
  const base = subject.live
    ? subject.collection
    : await requireCollection(context, subject.collection.collectionId, 'input');
  const signer = creator ?? (await context.account())?.address ?? base.manager;
  return { ...ALONE, fields: create(MsgCreateCollection, { ...base, creator: signer }), base };
}

export function messagesOf(design: Design): Msg[] {
  const { fields, base, transfers, before, after } = design;
  const collectionId = base?.collectionId ?? 0n;
  const own = base ? updateOf(fields, base) : [createMessage('CreateCollection', fields)];
  const moves =
    transfers.length > 0 ? [createMessage('TransferTokens', { creator: fields.creator, collectionId, transfers })] : [];
  return [...before, ...own, ...moves, ...after];
}

/** The fields in which a design differs from the collection that it updates. */
export function changedFields(fields: MsgCreateCollection, base: TokenCollection): Updatable[] {
  return UPDATABLE.filter((name) => fingerprint([fields[name]]) !== fingerprint([base[name]]));
}

function updateOf(fields: MsgCreateCollection, base: TokenCollection): Msg[] {
  const { creator, mintEscrowCoinsToTransfer, aliasPathsToAdd, cosmosCoinWrapperPathsToAdd } = fields;
  const additions = { mintEscrowCoinsToTransfer, aliasPathsToAdd, cosmosCoinWrapperPathsToAdd };
  const changes = changedFields(fields, base).flatMap((name) => [
    [name, fields[name]],
    [UPDATE_FLAGS[name], true],
  ]);
  if (changes.length === 0 && Object.values(additions).flat().length === 0) return [];
  return [
    createMessage('UpdateCollection', {
      creator,
      collectionId: base.collectionId,
      ...Object.fromEntries(changes),
      ...additions,
    }),
  ];
}

async function draftDesign(context: Context, subject: Subject): Promise<Design> {
  const { messages, attachments } = runnableDraft(subject);
  const [msg, another] = messages.filter(isCollectionMessage);
  if (!msg || another) {
    throw invalidInput(
      'input',
      `it has ${msg ? 'more than one' : 'no'} message that creates or updates a collection.`,
      'Pass a draft with one, or a collection id to start an update.',
    );
  }
  const base =
    msg.type === 'CreateCollection' || createsCollection(msg)
      ? undefined
      : await requireCollection(context, msg.value.collectionId, 'input');
  const fields = msg.type === 'CreateCollection' ? msg.value : flaggedFields(msg.value, base);
  const at = messages.indexOf(msg);
  const next = messages[at + 1];
  const isOwn =
    next?.type === 'TransferTokens' &&
    next.value.creator === fields.creator &&
    next.value.collectionId === (base?.collectionId ?? 0n);
  return {
    fields,
    base,
    transfers: isOwn ? next.value.transfers : [],
    before: messages.slice(0, at),
    after: messages.slice(at + (isOwn ? 2 : 1)),
    attachments,
  };
}

function isCollectionMessage(msg: Msg): msg is CollectionMsg {
  return msg.type === 'CreateCollection' || msg.type === 'UpdateCollection' || msg.type === 'UniversalUpdateCollection';
}

/** The chain ignores a field whose flag is off, and so does this. */
function flaggedFields(update: MsgUpdateCollection, base: TokenCollection | undefined): MsgCreateCollection {
  const unflagged = base ?? create(MsgCreateCollection, { manager: update.creator });
  const replaced = UPDATABLE.map((name) => [name, (update[UPDATE_FLAGS[name]] ? update : unflagged)[name]]);
  const permanent = base && { invariants: base.invariants, defaultBalances: base.defaultBalances };
  return create(MsgCreateCollection, { ...update, ...permanent, ...Object.fromEntries(replaced) });
}
