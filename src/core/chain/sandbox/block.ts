/** What a node does with a signed transaction: the checks at its door, then the messages. */
import { BadgesmithError } from '../../errors.js';
import { executeTransaction } from '../../ledger/execute.js';
import type { LedgerEvent } from '../../ledger/outcome.js';
import { signerOf } from '../../protocol/messages.js';
import { SANDBOX_CHAIN_ID } from '../../protocol/networks.js';
import { addressOfKey, verifySignature } from '../../signing/keys.js';
import {
  type DecodedTransaction,
  decodeTransaction,
  signDocBytes,
  transactionHash,
} from '../../signing/transaction.js';
import { type ChainError, type Receipt, SDK_CODES } from '../chain.js';
import { StateCopy } from '../state-copy.js';
import { readReceipt, readRow, readSequence, receiptEntry, rowEntries, sequenceEntry } from './entries.js';
import type { SandboxStorage, Snapshot } from './storage.js';

/** Commits the transaction as a block of its own, or gives the reason for which it was turned away. */
export async function makeBlock(
  storage: SandboxStorage,
  bytes: Uint8Array,
  accountNumber: bigint,
): Promise<ChainError | undefined> {
  const signed = authenticate(bytes, accountNumber);
  if ('code' in signed) return signed;
  const { transaction, address } = signed;
  const txHash = transactionHash(bytes);
  return storage.exclusively(async (state, commit) => {
    if (await readReceipt(state, txHash)) return undefined;
    const untimely = await checkTurn(state, transaction, address);
    if (untimely) return untimely;

    const block = { time: state.time, chainId: SANDBOX_CHAIN_ID };
    const copy = new StateCopy({ read: (table, key) => readRow(state, table, key) });
    const result = await copy.run((reader) => executeTransaction(reader, block, transaction.messages));
    if (result.outcome === 'unknown') return sdkError('invalidRequest', result.reason);

    const failed = result.outcome === 'failure';
    const outcome = failed ? { error: asChainError(result.refusal) } : idsOf(result.events);
    const entries = new Map([
      ...(failed ? [] : await rowEntries(state, result.writes)),
      sequenceEntry(address, transaction.sequence + 1n),
      receiptEntry({ txHash, height: state.height + 1n, bytes, ...outcome }),
    ]);
    await commit({ entries, addsBlock: true });
    return undefined;
  });
}

function authenticate(
  bytes: Uint8Array,
  accountNumber: bigint,
): { transaction: DecodedTransaction; address: string } | ChainError {
  let transaction: DecodedTransaction;
  try {
    transaction = decodeTransaction(bytes);
  } catch (error) {
    if (error instanceof BadgesmithError) return sdkError('undecodable', error.message);
    throw error;
  }
  const { publicKey, messages, signature } = transaction;
  if (messages.length === 0) return sdkError('invalidRequest', 'The transaction holds no message.');
  if (!publicKey) return sdkError('badKey', 'The transaction names no secp256k1 public key.');
  const signed = signDocBytes(transaction, { chainId: SANDBOX_CHAIN_ID, accountNumber });
  if (!verifySignature(publicKey, signed, signature)) {
    const expected = `direct mode, chain id ${SANDBOX_CHAIN_ID} and account number ${accountNumber}`;
    return sdkError('unauthorized', `The signature does not verify for ${expected}.`);
  }
  const address = addressOfKey(publicKey);
  if (messages.every((msg) => signerOf(msg) === address)) return { transaction, address };
  return sdkError('badKey', `The transaction is signed by ${address}, but a message names another signer.`);
}

async function checkTurn(
  state: Snapshot,
  { sequence, timeoutHeight }: DecodedTransaction,
  address: string,
): Promise<ChainError | undefined> {
  if (timeoutHeight > 0n && state.height >= timeoutHeight) {
    return sdkError('timedOut', `The transaction was good until height ${timeoutHeight} only.`);
  }
  const expected = await readSequence(state, address);
  if (sequence === expected) return undefined;
  return sdkError('wrongSequence', `The account's sequence is ${expected}, but the transaction has ${sequence}.`);
}

function idsOf(events: readonly LedgerEvent[]): Pick<Receipt, 'collectionId' | 'storeId'> {
  const first = (type: 'collection' | 'dynamicStore', action: string): string | undefined =>
    events.flatMap((event) => ('id' in event && event.type === type && event.action === action ? [event.id] : []))[0];
  return {
    collectionId: first('collection', 'created') ?? first('collection', 'edited'),
    storeId: first('dynamicStore', 'created'),
  };
}

function asChainError({ code, codespace, message }: ChainError): ChainError {
  return { code, codespace, message };
}

function sdkError(code: keyof typeof SDK_CODES, message: string): ChainError {
  return { codespace: 'sdk', code: SDK_CODES[code], message };
}
