/** A draft as the caller gets it: in the official agent's shape, and with no trace of who stood in for the signer. */
import type { Draft } from '../core/input/drafts.js';
import { isAddress, parseAddress, STAND_IN_CREATOR } from '../core/protocol/addresses.js';
import { memberPath } from '../core/protocol/codec/read-json.js';
import { messageToJson } from '../core/protocol/codec/write-json.js';
import { createMessage, type Msg, signerOf, withSigner } from '../core/protocol/messages.js';
import { jsonOrText } from './conversation.js';
import type { ReviewFlag, Transaction, Warning } from './results.js';

/** `creator` replaces the stand-in wherever an earlier build of the conversation left it. */
export function transactionOf({ messages, attachments }: Draft, creator: string | undefined): Transaction {
  const written = messages.map((msg, index) => {
    const { typeUrl, value } = messageToJson(creator ? universal(msg) : leftForSigner(universal(msg)));
    const metadataPlaceholders = index === 0 ? attachments.placeholders : undefined;
    return { typeUrl, value: metadataPlaceholders ? { ...value, _meta: { metadataPlaceholders } } : value };
  });
  return creator ? substituteCreator({ messages: written }, creator) : { messages: written };
}

/** A copy that `address` signs, with it in each place that named the stand-in creator. */
export function substituteCreator(transaction: Transaction, address: string): Transaction {
  const creator = parseAddress(address, 'address');
  const copy: Transaction = JSON.parse(JSON.stringify(transaction).replaceAll(STAND_IN_CREATOR, creator));
  for (const { value } of copy.messages) {
    for (const signer of ['creator', 'fromAddress']) if (value[signer] === '') value[signer] = creator;
  }
  return copy;
}

/** What must be said of who a transaction is for. It may be any input that the gate takes. */
export function creatorWarnings(transaction: unknown, creator: string | undefined): Warning[] {
  const signer = (transaction as Partial<Transaction> | null)?.messages?.[0]?.value?.creator;
  const messages = standInFlags(transaction).map(({ message }) => message);
  if (creator && typeof signer === 'string' && isAddress(signer) && signer !== creator) {
    messages.push(`The transaction must be signed by ${signer}, not by the creatorAddress ${creator}.`);
  }
  return messages.map((message) => ({ category: 'creator', message }));
}

/** A minter or a payee cannot be left for the signer, so the stand-in stays there. */
export function standInFlags(transaction: unknown): ReviewFlag[] {
  const paths = standInPaths(typeof transaction === 'string' ? jsonOrText(transaction) : transaction);
  if (paths.length === 0) return [];
  const places = `${paths.slice(0, 5).join(', ')}${paths.length > 5 ? ` and ${paths.length - 5} more` : ''}`;
  const message = `Do not sign this as it is. No real creatorAddress was given, so the placeholder ${STAND_IN_CREATOR}, to which nobody has the key, stands for the creator in ${places}. Call substituteCreator(transaction, address), or build with a creatorAddress.`;
  return [{ kind: 'clarification_needed', severity: 'high', message, chosen: STAND_IN_CREATOR, fieldPath: paths[0] }];
}

function standInPaths(value: unknown, path = ''): string[] {
  if (typeof value === 'string') return value.includes(STAND_IN_CREATOR) ? [path || 'the transaction'] : [];
  if (Array.isArray(value)) return value.flatMap((item, index) => standInPaths(item, `${path}[${index}]`));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, member]) => standInPaths(member, memberPath(path, key)));
}

/** Scripts for the official agent expect this message, and it alone can leave the manager to whoever signs. */
function universal(msg: Msg): Msg {
  // This message refuses the invariants that the plain update ignores.
  if (msg.type === 'UpdateCollection' && msg.value.collectionId !== 0n) {
    return createMessage('UniversalUpdateCollection', { ...msg.value, invariants: undefined });
  }
  if (msg.type !== 'CreateCollection') return msg;
  return createMessage('UniversalUpdateCollection', {
    ...msg.value,
    updateValidTokenIds: true,
    updateCollectionPermissions: true,
    updateManager: true,
    updateCollectionMetadata: true,
    updateTokenMetadata: true,
    updateCustomData: true,
    updateCollectionApprovals: true,
    updateStandards: true,
    updateIsArchived: true,
  });
}

function leftForSigner(msg: Msg): Msg {
  if (signerOf(msg) !== STAND_IN_CREATOR) return msg;
  // A new collection's manager is its creator until an update says otherwise.
  const managesIt = msg.type === 'UniversalUpdateCollection' && msg.value.manager === STAND_IN_CREATOR;
  return withSigner(managesIt ? { ...msg, value: { ...msg.value, manager: '', updateManager: false } } : msg, '');
}
