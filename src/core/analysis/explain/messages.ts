/** The messages of a transaction, each seen against what the earlier ones leave. */
import { createdCollection, updatedCollection } from '../../ledger/collection/foresee.js';
import { asUpdate, NO_PERMISSIONS } from '../../ledger/collection/update.js';
import { rowId, type StateReader, type Table, type TableKeys, type TableValue } from '../../ledger/tables.js';
import type { Msg } from '../../protocol/messages.js';
import { create, TokenCollection } from '../../protocol/schema/index.js';
import type { Part } from './explanation.js';
import { type GlobalMessage, globalPart } from './global-messages.js';
import { deleteApprovalText, purgeText, setApprovalPart, userApprovalsPart, votePart } from './holder-messages.js';
import type { Placeholders } from './metadata.js';
import { addressName, capital, sentences } from './phrases.js';
import type { Scene, Setting } from './scene.js';
import { transferPart } from './transfer.js';
import { creationPart, updatePart } from './update.js';

type CollectionMessage = Exclude<Msg, GlobalMessage | Msg<'CreateCollection'>>;

/** A state with the rows that a transaction would write laid over it. */
class Foreseen implements StateReader {
  readonly #rows = new Map<string, unknown>();

  constructor(private readonly base: StateReader) {}

  get<T extends Table>(table: T, key: TableKeys[T]): TableValue<T> | undefined {
    const foreseen = this.#rows.get(rowId(table, key)) as TableValue<T> | undefined;
    // The id 0 stands for the collection that this transaction creates, of which the network knows nothing.
    return foreseen ?? (key[0] === '0' && table !== 'addressList' ? undefined : this.base.get(table, key));
  }

  set<T extends Table>(table: T, key: TableKeys[T], value: TableValue<T>): void {
    this.#rows.set(rowId(table, key), value);
  }
}

export function messageParts(messages: readonly Msg[], outer: Scene, placeholders: Placeholders): Part[] {
  const state = new Foreseen(outer.state);
  const scene = { ...outer, state };
  return messages.map((msg) => {
    const [update, created] = [asUpdate(msg), createdCollection(msg)];
    if (update && created) {
      state.set('collection', ['0'], created);
      return creationPart(update, { ...scene, collection: created, standing: 'planned' }, placeholders);
    }
    if (msg.type === 'CreateAddressLists') {
      for (const list of msg.value.addressLists)
        state.set('addressList', [list.listId], { ...list, createdBy: msg.value.creator });
    }
    if (!('collectionId' in msg.value)) return globalPart(msg as GlobalMessage);
    const setting = settingOf(msg.value.collectionId, scene);
    if (!update) return withCaveat(holderPart(msg as CollectionMessage, setting), setting);
    const collection = updatedCollection(setting.collection, msg);
    const isKnown = setting.standing !== 'unknown';
    if (isKnown) state.set('collection', [`${collection.collectionId}`], collection);
    const after: Setting = { ...setting, collection, standing: isKnown ? 'planned' : 'unknown' };
    return withCaveat(updatePart(update, setting.collection, after, nameOf(setting), placeholders), setting);
  });
}

function settingOf(collectionId: bigint, scene: Scene): Setting {
  const collection = scene.state.get('collection', [`${collectionId}`]);
  if (collection) return { ...scene, collection, standing: collectionId === 0n ? 'planned' : 'live' };
  const standIn = create(TokenCollection, { collectionId, collectionPermissions: NO_PERMISSIONS });
  return { ...scene, collection: standIn, standing: 'unknown' };
}

function nameOf({ collection: { collectionId }, standing }: Setting): string {
  if (collectionId !== 0n) return `collection ${collectionId}`;
  return standing === 'unknown'
    ? 'the newest collection on the whole chain, whoever made it (id 0)'
    : 'the new collection';
}

function withCaveat(part: Part, { standing, collection, network }: Setting): Part {
  if (standing !== 'unknown' || collection.collectionId === 0n) return part;
  const caveat = `The collection was not found on the ${network} network, so its own rules and units are not known.`;
  return { ...part, summary: sentences(part.summary, caveat) };
}

function holderPart(msg: CollectionMessage, setting: Setting): Part {
  const named = nameOf(setting);
  const plain = (title: string, summary: string): Part => ({ title, summary, sections: [] });
  const { type, value } = msg;
  switch (type) {
    case 'TransferTokens':
      return transferPart(value, setting, named);
    case 'UpdateUserApprovals':
      return userApprovalsPart(value, setting, named);
    case 'SetIncomingApproval':
      return setApprovalPart(value.creator, value.approval, 'incoming', setting, named);
    case 'SetOutgoingApproval':
      return setApprovalPart(value.creator, value.approval, 'outgoing', setting, named);
    case 'DeleteIncomingApproval':
      return plain('Approval deletion', deleteApprovalText(value, 'incoming', named));
    case 'DeleteOutgoingApproval':
      return plain('Approval deletion', deleteApprovalText(value, 'outgoing', named));
    case 'PurgeApprovals':
      return plain('Purge of expired approvals', purgeText(value, named));
    case 'CastVote':
      return votePart(value, setting, named);
    case 'DeleteCollection':
      return plain(
        'Collection deletion',
        `${capital(addressName(value.creator))} deletes ${named} and every balance in it, for good. No deposit or escrow is refunded.`,
      );
    default:
      throw new Error(`${type} is an update`);
  }
}
