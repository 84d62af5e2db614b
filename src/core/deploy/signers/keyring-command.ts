/** A message as the arguments of `bitbadgeschaind tx`. */
import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { invalidInput } from '../../errors.js';
import { messageToJson } from '../../protocol/codec/write-json.js';
import type { MessageType, Msg } from '../../protocol/messages.js';

/** The verb, then the fields that it takes in order. With no fields, it takes the whole message as a file. */
const VERBS: Readonly<Partial<Record<MessageType, readonly [verb: string, ...fields: string[]]>>> = {
  CreateCollection: ['create-collection'],
  UpdateCollection: ['update-collection'],
  UniversalUpdateCollection: ['universal-update-collection'],
  TransferTokens: ['transfer-tokens'],
  CreateAddressLists: ['create-address-lists'],
  UpdateUserApprovals: ['update-user-approved-transfers'],
  SetManager: ['set-manager'],
  SetValidTokenIds: ['set-valid-token-ids'],
  SetCustomData: ['set-setcustomdata'],
  SetStandards: ['set-setstandards'],
  SetIsArchived: ['set-setisarchived'],
  SetCollectionMetadata: ['set-setcollectionmetadata'],
  SetTokenMetadata: ['set-settokenmetadata'],
  SetCollectionApprovals: ['set-setcollectionapprovals'],
  DeleteCollection: ['delete-collection', 'collectionId'],
  CastVote: ['cast-vote', 'collectionId', 'approvalLevel', 'approverAddress', 'approvalId', 'proposalId', 'yesWeight'],
  SetIncomingApproval: ['set-incoming-approval', 'collectionId', 'approval'],
  SetOutgoingApproval: ['set-outgoing-approval', 'collectionId', 'approval'],
  DeleteIncomingApproval: ['delete-incoming-approval', 'collectionId', 'approvalId'],
  DeleteOutgoingApproval: ['delete-outgoing-approval', 'collectionId', 'approvalId'],
  CreateDynamicStore: ['create-dynamic-store', 'defaultValue'],
  UpdateDynamicStore: ['update-dynamic-store', 'storeId', 'defaultValue', 'globalEnabled'],
  DeleteDynamicStore: ['delete-dynamic-store', 'storeId'],
  SetDynamicStoreValue: ['set-dynamic-store-value', 'storeId', 'address', 'value'],
};

export interface KeyringCommand {
  readonly args: readonly string[];
  /** The file that it reads, alone in a folder of its own. */
  readonly file?: string;
}

/** Throws if the program has no verb for the message, or if its verb would drop a field. */
export function verbOf(msg: Msg, path: string): readonly [verb: string, ...fields: string[]] {
  const verb = VERBS[msg.type];
  if (!verb) throw invalidInput(path, `the keyring signer has no command for ${msg.type}.`, 'Choose another signer.');
  const taken = ['creator', ...verb.slice(1)];
  const lost = Object.keys(messageToJson(msg, { sparse: true }).value).find((name) => !taken.includes(name));
  if (verb.length === 1 || lost === undefined) return verb;
  throw invalidInput(`${path}.value.${lost}`, `the command ${verb[0]} would drop it.`, 'Choose another signer.');
}

export async function keyringCommand(msg: Msg, flags: readonly string[]): Promise<KeyringCommand> {
  const [verb, ...fields] = verbOf(msg, 'message');
  const { value } = messageToJson(msg);
  const given = fields.length === 0 ? [value] : fields.map((name) => value[name] ?? {});
  const json = given.find((argument) => typeof argument === 'object');
  const file = json && (await privateFile(JSON.stringify(json)));
  const values = given.map((argument) => (file && argument === json ? file : String(argument)));
  // Text that begins with a dash must not pass for a flag.
  const rest = values.some((text) => text.startsWith('-')) ? [...flags, '--', ...values] : [...values, ...flags];
  return { args: ['tx', 'tokenization', verb, ...rest], ...(file && { file }) };
}

async function privateFile(text: string): Promise<string> {
  const file = join(await mkdtemp(join(tmpdir(), 'badgesmith-msg-')), 'message.json');
  await writeFile(file, text, { mode: 0o600 });
  return file;
}
