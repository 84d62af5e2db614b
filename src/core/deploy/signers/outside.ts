/** What the signers outside this process have in common. Nothing that they report counts until the chain shows it. */
import type { Receipt } from '../../chain/chain.js';
import { BadgesmithError, invalidInput } from '../../errors.js';
import { messageToJson } from '../../protocol/codec/write-json.js';
import { fingerprint } from '../../protocol/hash.js';
import { createsCollection, type Msg, signerOf, withSigner } from '../../protocol/messages.js';
import { decodeTransaction, transactionHash } from '../../signing/transaction.js';
import { isJsonObject, type JsonObject } from '../../text/json.js';
import { type Handoff, storedMessages } from '../deployment.js';
import { type Job, type Step, waitFor } from '../job.js';
import { awaitingBlock, claimantOf, outcomeOf } from '../receipts.js';

const MAX_REPORTED = 10;

/** A transaction in a block, with its messages where they are of a kind that can be deployed. */
export interface Landed extends Receipt {
  readonly messages: readonly Msg[];
}

/** In the form in which nodes show it. */
export function parseTxHash(typed: string, path: string): string {
  const digits = typed.trim().replace(/^0x/i, '');
  if (/^[\da-f]{64}$/i.test(digits)) return digits.toUpperCase();
  const cause = `it is not a transaction hash: it has ${digits.length} characters.`;
  throw invalidInput(path, cause, 'Give the 64 hex digits that the wallet or the node showed.');
}

/** Notes where the signer and the chain stand, for telling later whether it may have been used. */
export async function newHandoff(job: Job, output: JsonObject): Promise<Handoff> {
  if (!job.online || job.messages.length === 0) return { output };
  const [sequence, height] = await Promise.all([sequenceOf(job), (await job.chain()).height()]);
  return { output, sequence, height: job.deployment.handoff?.height ?? height.toString() };
}

/** False where the signer has reported a transaction, or has sent any since the handoff. */
export async function seemsUnused(job: Job): Promise<boolean> {
  const { handoff } = job.deployment;
  if (handoff?.reported || handoff?.running) return false;
  return handoff?.sequence === undefined || !job.online || (await sequenceOf(job)) === handoff.sequence;
}

export async function noteReported(job: Job, txHash: string, changes: Partial<Handoff> = {}): Promise<void> {
  const { output = {}, reported = [], ...rest } = job.deployment.handoff ?? {};
  const hashes = [...reported.filter((hash) => hash !== txHash), txHash];
  // The first stays, because it is the one that the signer itself gave.
  if (hashes.length > MAX_REPORTED) hashes.splice(1, 1);
  await job.save({ txHash, handoff: { ...rest, output, ...changes, reported: hashes } });
}

/** The AwaitTransaction step, once the signer has had its say. `instruction` is for while it has named no hash. */
export async function followReported(job: Job, instruction: string): ReturnType<Step> {
  const { reported = [], signedTx } = job.deployment.handoff ?? {};
  if (reported.length === 0) return waitFor(instruction);
  if (!job.online)
    return waitFor('No node answers, so the transaction is not confirmed. Call deploy_status once one does.');
  if (signedTx) await relay(job, signedTx);
  let [awaited, complaint]: [string | undefined, string] = [undefined, ''];
  for (const hash of reported) {
    const landed = await findLanded(job, hash);
    const mismatch = landed && (await mismatchOf(job, landed));
    if (landed && !mismatch) return accept(job, landed);
    if (mismatch) complaint = `${mismatch.message} ${mismatch.hint}`;
    else awaited = hash;
  }
  await job.save({ txHash: awaited });
  return awaited ? awaitingBlock(awaited) : waitFor(complaint);
}

export async function findLanded(job: Job, txHash: string): Promise<Landed | undefined> {
  const receipt = await (await job.chain()).receipt(txHash);
  if (receipt) return { ...receipt, messages: messagesIn(receipt.bytes) };
  return (await import('./evm-receipt.js')).findEvmCall(job.context, txHash);
}

/** Why a transaction is not this deployment's, if it is not. */
export async function mismatchOf(job: Job, { txHash, height, messages }: Landed): Promise<BadgesmithError | undefined> {
  const { id, handoff } = job.deployment;
  if (!isNextPart(job, messages)) return wrongTransaction(txHash, 'it holds other messages');
  if (handoff?.height && height <= BigInt(handoff.height)) return wrongTransaction(txHash, 'it is older');
  const claimant = (await claimantOf(job, txHash)) ?? id;
  return claimant === id ? undefined : wrongTransaction(txHash, `it belongs to ${claimant}`);
}

export function wrongTransaction(txHash: string, cause: string): BadgesmithError {
  return new BadgesmithError('wrong_transaction', `Transaction ${txHash} is not this deployment's: ${cause}.`, {
    path: 'txHash',
    hint: 'Call deploy_confirm with the hash of the transaction that was signed for this deployment.',
  });
}

/** The hash of a signed transaction, if it holds the deployment's messages. */
export function hashIfOwn(job: Job, signedTx: string): string | undefined {
  const bytes = Buffer.from(signedTx, 'base64');
  return isNextPart(job, messagesIn(bytes)) ? transactionHash(bytes) : undefined;
}

/** A keyring sends one message at a time, and names its own key as the signer. */
function isNextPart({ deployment, messages: expected }: Job, sent: readonly Msg[]): boolean {
  if (deployment.options.signer !== 'keyring') return shapeOf(sent) === shapeOf(expected);
  const unsigned = (messages: readonly Msg[]): Msg[] => messages.map((msg) => withSigner(msg, ''));
  return sent.length > 0 && shapeOf(unsigned(sent)) === shapeOf(unsigned(expected.slice(0, sent.length)));
}

async function accept(job: Job, landed: Landed): ReturnType<Step> {
  const { txHash } = landed;
  if (txHash !== job.deployment.txHash) await job.save({ txHash });
  const { collectionId, storeId, earlierTxHashes = [], handoff } = job.deployment;
  const ids = { ...outcomeOf(landed), ...(collectionId && { collectionId }), ...(storeId && { storeId }) };
  const rest = job.messages.slice(landed.messages.length);
  if (rest.length === 0) {
    const result = handoff?.result?.height ? { ...handoff.result, height: `${landed.height}` } : handoff?.result;
    return { ...ids, handoff: { output: {}, result } };
  }
  const created = landed.messages.some(createsCollection) ? landed.collectionId : undefined;
  return {
    ...ids,
    currentStep: 'GenerateTransaction',
    messages: storedMessages(created ? aimedAt(BigInt(created), rest) : rest),
    earlierTxHashes: [...earlierTxHashes, txHash],
    txHash: undefined,
    handoff: { output: {}, height: (landed.height - 1n).toString() },
  };
}

/** In a transaction of its own, id 0 would mean the newest collection of anyone's. */
function aimedAt(collectionId: bigint, messages: readonly Msg[]): Msg[] {
  const nextCreation = messages.findIndex(createsCollection);
  return messages.map((msg, index) => {
    const meansIt =
      (nextCreation < 0 || index < nextCreation) && 'collectionId' in msg.value && !msg.value.collectionId;
    return meansIt ? ({ ...msg, value: { ...msg.value, collectionId } } as Msg) : msg;
  });
}

/** The same bytes may be sent any number of times. Whether they landed is for the receipt to say. */
async function relay(job: Job, signedTx: string): Promise<void> {
  await (await job.chain()).broadcast(Buffer.from(signedTx, 'base64'));
}

async function sequenceOf(job: Job): Promise<string> {
  const [address = ''] = job.messages.map(signerOf);
  return ((await (await job.chain()).signerState(address))?.sequence ?? 0n).toString();
}

function messagesIn(bytes: Uint8Array): readonly Msg[] {
  try {
    return decodeTransaction(bytes).messages;
  } catch (error) {
    if (error instanceof BadgesmithError) return [];
    throw error;
  }
}

/** Wallets write empty sub-messages where there were none, so those do not count as a difference. */
function shapeOf(messages: readonly Msg[]): string {
  const pruned = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map((item) => pruned(item) ?? {});
    if (!isJsonObject(value)) return value;
    const members = Object.entries(value).map(([name, member]) => [name, pruned(member)]);
    return members.some(([, member]) => member !== undefined) ? Object.fromEntries(members) : undefined;
  };
  return fingerprint(pruned(messages.map((msg) => messageToJson(msg, { sparse: true }))));
}
