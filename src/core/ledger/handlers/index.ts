import type { MessageType, MessageValue, Msg } from '../../protocol/messages.js';
import { moveCoin } from '../bank.js';
import { asUpdate } from '../collection/update.js';
import type { Transaction } from '../transaction.js';
import { deleteCollection, updateCollection } from './collections.js';
import { createAddressLists, createStore, deleteStore, setStoreValue, updateStore } from './registries.js';
import { transferTokens } from './transfers.js';
import { deleteUserApproval, purgeApprovals, setUserApproval, updateUserApprovals } from './user-approvals.js';
import { castVote } from './votes.js';

type Handler<Type extends MessageType> = (tx: Transaction, value: MessageValue<Type>) => void;

/** Every other message is a collection update. */
const HANDLERS: { readonly [Type in MessageType]?: Handler<Type> } = {
  TransferTokens: transferTokens,
  DeleteCollection: deleteCollection,
  UpdateUserApprovals: updateUserApprovals,
  SetIncomingApproval: (tx, value) => setUserApproval(tx, value, 'incoming'),
  SetOutgoingApproval: (tx, value) => setUserApproval(tx, value, 'outgoing'),
  DeleteIncomingApproval: (tx, value) => deleteUserApproval(tx, value, 'incoming'),
  DeleteOutgoingApproval: (tx, value) => deleteUserApproval(tx, value, 'outgoing'),
  PurgeApprovals: purgeApprovals,
  CastVote: castVote,
  CreateAddressLists: createAddressLists,
  CreateDynamicStore: createStore,
  UpdateDynamicStore: updateStore,
  DeleteDynamicStore: deleteStore,
  SetDynamicStoreValue: setStoreValue,
  UpdateParams: (tx, { params }) => tx.set('params', [], params),
  SetReservedProtocolAddress: (tx, { address, isReservedProtocol }) =>
    tx.set('reservedAddress', [address], isReservedProtocol ? { value: true } : undefined),
  Send: (tx, { fromAddress, toAddress, amount }) => {
    for (const coin of amount) moveCoin(tx, fromAddress, toAddress, coin, 'send');
  },
};

/** Applies a message whose form has been checked. */
export function handle(tx: Transaction, msg: Msg): void {
  const update = asUpdate(msg);
  if (update) updateCollection(tx, update);
  else (HANDLERS[msg.type] as Handler<MessageType>)(tx, msg.value);
}
