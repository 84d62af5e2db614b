import { create, type Fields, type Infer, type Init, message, type Schema } from './schema/define.js';
import * as schemas from './schema/index.js';
import * as returns from './schema/responses.js';

function tokenization<Value, Response extends Fields>(schema: Schema<Value>, response: Response, aminoName?: string) {
  return {
    typeUrl: `/tokenization.${schema.name}`,
    aminoName: aminoName ?? `tokenization/${schema.name.slice('Msg'.length)}`,
    schema,
    response: message(`${schema.name}Response`, response),
  };
}

/** Every message that a transaction may hold, by its name without `Msg`. */
export const MESSAGE_TYPES = {
  CreateCollection: tokenization(schemas.MsgCreateCollection, returns.collectionChanges),
  UpdateCollection: tokenization(schemas.MsgUpdateCollection, returns.collectionChanges),
  UniversalUpdateCollection: tokenization(schemas.MsgUniversalUpdateCollection, returns.collectionChanges),
  DeleteCollection: tokenization(schemas.MsgDeleteCollection, returns.nothing),
  SetValidTokenIds: tokenization(schemas.MsgSetValidTokenIds, returns.collectionId),
  SetManager: tokenization(schemas.MsgSetManager, returns.collectionId),
  SetCollectionMetadata: tokenization(schemas.MsgSetCollectionMetadata, returns.collectionId),
  SetTokenMetadata: tokenization(schemas.MsgSetTokenMetadata, returns.collectionId),
  SetCustomData: tokenization(schemas.MsgSetCustomData, returns.collectionId),
  SetStandards: tokenization(schemas.MsgSetStandards, returns.collectionId),
  SetCollectionApprovals: tokenization(schemas.MsgSetCollectionApprovals, returns.collectionChanges),
  SetIsArchived: tokenization(schemas.MsgSetIsArchived, returns.collectionId),
  TransferTokens: tokenization(schemas.MsgTransferTokens, returns.tokensTransferred),
  UpdateUserApprovals: tokenization(schemas.MsgUpdateUserApprovals, returns.userApprovalChanges),
  SetIncomingApproval: tokenization(schemas.MsgSetIncomingApproval, returns.approvalSet),
  SetOutgoingApproval: tokenization(schemas.MsgSetOutgoingApproval, returns.approvalSet),
  DeleteIncomingApproval: tokenization(schemas.MsgDeleteIncomingApproval, returns.approvalDeleted),
  DeleteOutgoingApproval: tokenization(schemas.MsgDeleteOutgoingApproval, returns.approvalDeleted),
  PurgeApprovals: tokenization(schemas.MsgPurgeApprovals, returns.approvalsPurged),
  CastVote: tokenization(schemas.MsgCastVote, returns.nothing),
  CreateAddressLists: tokenization(schemas.MsgCreateAddressLists, returns.nothing),
  CreateDynamicStore: tokenization(schemas.MsgCreateDynamicStore, returns.storeCreated),
  UpdateDynamicStore: tokenization(schemas.MsgUpdateDynamicStore, returns.nothing),
  DeleteDynamicStore: tokenization(schemas.MsgDeleteDynamicStore, returns.nothing),
  SetDynamicStoreValue: tokenization(schemas.MsgSetDynamicStoreValue, returns.storeValueSet),
  UpdateParams: tokenization(schemas.MsgUpdateParams, returns.nothing, 'tokenization/MsgUpdateParams'),
  SetReservedProtocolAddress: tokenization(schemas.MsgSetReservedProtocolAddress, returns.nothing),
  Send: {
    typeUrl: '/cosmos.bank.v1beta1.MsgSend',
    aminoName: 'cosmos-sdk/MsgSend',
    schema: schemas.MsgSend,
    response: message('MsgSendResponse', returns.nothing),
  },
};

export type MessageType = keyof typeof MESSAGE_TYPES;
export type MessageValue<Type extends MessageType> = Infer<(typeof MESSAGE_TYPES)[Type]['schema']>;

/** A message as the code handles it; narrow it on `type`. In JSON it is `{typeUrl, value}`. */
export type Msg<Type extends MessageType = MessageType> = {
  [T in Type]: { readonly type: T; readonly value: MessageValue<T> };
}[Type];

const TYPES_BY_URL = new Map(
  Object.entries(MESSAGE_TYPES).map(([type, { typeUrl }]) => [typeUrl, type as MessageType]),
);

export const TYPE_URLS: readonly string[] = [...TYPES_BY_URL.keys()];

export function messageTypeOf(typeUrl: string): MessageType | undefined {
  return TYPES_BY_URL.get(typeUrl);
}

export function schemaOf(type: MessageType): Schema {
  return MESSAGE_TYPES[type].schema;
}

export function createMessage<Type extends MessageType>(type: Type, init: Init<MessageValue<Type>>): Msg<Type> {
  return { type, value: create(schemaOf(type), init) } as Msg<Type>;
}

/** The field that names who must sign. */
export function signerField(type: MessageType): 'creator' | 'authority' | 'fromAddress' {
  if (type === 'Send') return 'fromAddress';
  return type === 'UpdateParams' || type === 'SetReservedProtocolAddress' ? 'authority' : 'creator';
}

export function signerOf({ value }: Msg): string {
  if ('creator' in value) return value.creator;
  return 'authority' in value ? value.authority : value.fromAddress;
}

export function withSigner(msg: Msg, address: string): Msg {
  return { ...msg, value: { ...msg.value, [signerField(msg.type)]: address } } as Msg;
}

/** Whether the message makes a new collection: in either update message, id 0 means that too. */
export function createsCollection(msg: Msg): boolean {
  if (msg.type === 'UniversalUpdateCollection' || msg.type === 'UpdateCollection') return msg.value.collectionId === 0n;
  return msg.type === 'CreateCollection';
}
