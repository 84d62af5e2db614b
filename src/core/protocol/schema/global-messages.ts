/** Messages that belong to no collection. */
import { AddressListInput, Coin, Params } from './basics.js';
import { flag, list, message, required, text, uint } from './define.js';

export const MsgCreateAddressLists = message('MsgCreateAddressLists', {
  creator: text(1),
  addressLists: list(2, AddressListInput),
});

export const MsgCreateDynamicStore = message('MsgCreateDynamicStore', {
  creator: text(1),
  defaultValue: flag(2),
  uri: text(3),
  customData: text(4),
});

const inStore = { creator: text(1), storeId: uint(2) };

export const MsgUpdateDynamicStore = message('MsgUpdateDynamicStore', {
  ...inStore,
  defaultValue: flag(3),
  globalEnabled: flag(4),
  uri: text(5),
  customData: text(6),
});

export const MsgDeleteDynamicStore = message('MsgDeleteDynamicStore', inStore);

export const MsgSetDynamicStoreValue = message('MsgSetDynamicStoreValue', {
  ...inStore,
  address: text(3),
  value: flag(4),
});

export const MsgUpdateParams = message('MsgUpdateParams', { authority: text(1), params: required(2, Params) });

export const MsgSetReservedProtocolAddress = message('MsgSetReservedProtocolAddress', {
  authority: text(1),
  address: text(2),
  isReservedProtocol: flag(3),
});

export const MsgSend = message('MsgSend', { fromAddress: text(1), toAddress: text(2), amount: list(3, Coin) });
