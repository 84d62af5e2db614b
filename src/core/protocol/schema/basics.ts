import { flag, type Infer, int, list, message, text, texts, uint } from './define.js';

export const UintRange = message('UintRange', { start: uint(1), end: uint(2) });
export type UintRange = Infer<typeof UintRange>;

export const Balance = message('Balance', {
  amount: uint(1),
  ownershipTimes: list(2, UintRange),
  tokenIds: list(3, UintRange),
});
export type Balance = Infer<typeof Balance>;

export const Coin = message('cosmos.base.v1beta1.Coin', { denom: text(1), amount: int(2) });
export type Coin = Infer<typeof Coin>;

const metadata = { uri: text(1), customData: text(2) };
export const CollectionMetadata = message('CollectionMetadata', metadata);
export type CollectionMetadata = Infer<typeof CollectionMetadata>;
export const PathMetadata = message('PathMetadata', metadata);
export const TokenMetadata = message('TokenMetadata', { ...metadata, tokenIds: list(3, UintRange) });
export type TokenMetadata = Infer<typeof TokenMetadata>;

const addressList = { listId: text(1), addresses: texts(2), whitelist: flag(3), uri: text(4), customData: text(5) };
export const AddressListInput = message('AddressListInput', addressList);
export type AddressListInput = Infer<typeof AddressListInput>;
export const AddressList = message('AddressList', { ...addressList, createdBy: text(6) });
export type AddressList = Infer<typeof AddressList>;

export const DynamicStore = message('DynamicStore', {
  storeId: uint(1),
  createdBy: text(2),
  defaultValue: flag(3),
  globalEnabled: flag(4),
  uri: text(5),
  customData: text(6),
});
export type DynamicStore = Infer<typeof DynamicStore>;

export const DynamicStoreValue = message('DynamicStoreValue', { storeId: uint(1), address: text(2), value: flag(3) });

export const Params = message('Params', { allowed_denoms: texts(1), affiliate_percentage: uint(2) });
export type Params = Infer<typeof Params>;
