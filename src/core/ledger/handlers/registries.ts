/** Address lists and dynamic stores, which all collections share. */
import type { MessageValue } from '../../protocol/messages.js';
import type { DynamicStore } from '../../protocol/schema/index.js';
import { CODES } from '../codes.js';
import { Place, refuse } from '../refusals.js';
import { type Transaction, takeNextId } from '../transaction.js';
import { checkListIdsFree } from '../validate/global-messages.js';

export function createAddressLists(
  tx: Transaction,
  { creator, addressLists }: MessageValue<'CreateAddressLists'>,
): void {
  checkListIdsFree(addressLists, tx, Place.strict);
  for (const list of addressLists) {
    tx.set('addressList', [list.listId], { ...list, createdBy: creator });
    tx.emit({ type: 'addressList', id: list.listId, action: 'created' });
  }
}

export function createStore(tx: Transaction, { creator, ...fields }: MessageValue<'CreateDynamicStore'>): void {
  const storeId = takeNextId(tx, 'dynamicStore');
  tx.set('dynamicStore', [`${storeId}`], { ...fields, storeId, createdBy: creator, globalEnabled: true });
  tx.emit({ type: 'dynamicStore', id: `${storeId}`, action: 'created' });
}

export function updateStore(tx: Transaction, { creator, ...fields }: MessageValue<'UpdateDynamicStore'>): void {
  const id = `${fields.storeId}`;
  tx.set('dynamicStore', [id], { ...ownStore(tx, id, creator), ...fields });
  tx.emit({ type: 'dynamicStore', id, action: 'edited' });
}

export function deleteStore(tx: Transaction, { creator, storeId }: MessageValue<'DeleteDynamicStore'>): void {
  const id = `${storeId}`;
  ownStore(tx, id, creator);
  tx.set('dynamicStore', [id], undefined);
  tx.emit({ type: 'dynamicStore', id, action: 'deleted' });
}

export function setStoreValue(tx: Transaction, msg: MessageValue<'SetDynamicStoreValue'>): void {
  const id = `${msg.storeId}`;
  ownStore(tx, id, msg.creator);
  tx.set('dynamicStoreValue', [id, msg.address], { value: msg.value });
  tx.emit({ type: 'dynamicStore', id, action: 'edited' });
}

function ownStore(tx: Transaction, id: string, sender: string): DynamicStore {
  const store = tx.get('dynamicStore', [id]);
  if (!store) refuse(CODES.badStore, `There is no dynamic store ${id}.`, 'Create the store first.', 'storeId');
  if (store.createdBy === sender) return store;
  const message = `Only its creator, ${store.createdBy}, may change dynamic store ${id}.`;
  return refuse(CODES.badStore, message, "Sign as the store's creator.", 'creator');
}
