import { z } from 'zod';
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { memberPath, type ReadProblem } from '../protocol/codec/read-json.js';
import { type ReadMessage, readMessage } from '../protocol/codec/read-message.js';
import { signerField, signerOf, withSigner } from '../protocol/messages.js';
import { Placeholders } from './drafts.js';
import type { LocatedMessage, TransactionSubject } from './subject.js';

const MAX_MESSAGES = 1000;
const Sidecar = z.object({ metadataPlaceholders: Placeholders.optional() }).nullish();

/** Reads one message, or a list of them, with every fault. A message that names no signer gets `signer`. */
export async function readTransaction(context: Context, json: unknown, signer?: string): Promise<TransactionSubject> {
  if (Array.isArray(json) && (json.length === 0 || json.length > MAX_MESSAGES)) {
    throw invalidInput('input', `it holds ${json.length} messages.`, `A transaction takes from 1 to ${MAX_MESSAGES}.`);
  }
  const read = Array.isArray(json)
    ? json.map((item, at) => readMessage(item, `messages[${at}]`))
    : [readMessage(json, '')];
  const problems = read.flatMap((message) => message.problems);
  const placeholders = Object.fromEntries(read.flatMap((message) => Object.entries(placeholdersOf(message, problems))));
  const messages: LocatedMessage[] = [];
  for (const { msg, path, notices } of read) {
    for (const notice of notices) context.warn(notice);
    if (msg) messages.push(await signed(context, { msg, path }, signer));
  }
  const attachments = Object.keys(placeholders).length > 0 ? { placeholders } : {};
  return { kind: Array.isArray(json) ? 'tx' : 'msg', messages, problems, attachments };
}

async function signed(context: Context, { msg, path }: LocatedMessage, signer?: string): Promise<LocatedMessage> {
  const address = signerOf(msg) === '' ? (signer ?? (await context.account())?.address) : undefined;
  if (!address) return { msg, path };
  const field = memberPath(path, signerField(msg.type));
  context.warn({ code: 'creator_filled_in', message: `${field} was empty, so it was filled in with ${address}.` });
  return { msg: withSigner(msg, address), path };
}

function placeholdersOf({ sidecar, path }: ReadMessage, problems: ReadProblem[]): z.infer<typeof Placeholders> {
  const parsed = Sidecar.safeParse(sidecar);
  if (parsed.success) return parsed.data?.metadataPlaceholders ?? {};
  problems.push({
    code: 'wrong_type',
    path: memberPath(path, '_meta'),
    message: '_meta.metadataPlaceholders must map each placeholder URI to an object of metadata.',
    fix: 'Write {"metadataPlaceholders": {"ipfs://METADATA_COLLECTION": {"name": "…"}}}.',
  });
  return {};
}
