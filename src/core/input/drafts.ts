import { z } from 'zod';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { messageFromJson } from '../protocol/codec/read-message.js';
import { messageToJson } from '../protocol/codec/write-json.js';
import { fingerprint } from '../protocol/hash.js';
import type { Msg } from '../protocol/messages.js';
import { defineRecords } from '../store/records.js';
import { quote } from '../text/quote.js';

const jsonObject = z.record(z.string(), z.unknown());

/** The metadata that `ipfs://METADATA_…` stand-ins wait for, by their URI. */
export const Placeholders = z.record(z.string(), jsonObject);

export const Attachments = z.object({
  placeholders: Placeholders.optional(),
  /** For an NFT collection: its kind and, if it is generative, the folder of its code. */
  nft: z.object({ kind: z.enum(['edition', 'series', 'generative']), codeFolder: z.string().optional() }).optional(),
});

/** What a deployment needs beside the messages. */
export type Attachments = z.infer<typeof Attachments>;

export interface Draft {
  readonly messages: readonly Msg[];
  readonly attachments: Attachments;
}

const draftRecords = defineRecords({
  kind: 'drafts',
  format: 1,
  schema: z.object({ messages: z.array(jsonObject), attachments: Attachments }),
});

export function isDraftId(text: string): boolean {
  return /^draft_\w*$/.test(text);
}

/** A draft's id follows from its content, so a draft never changes and two conversations cannot mix. */
export function draftIdOf(draft: Draft): string {
  return `draft_${fingerprint(stored(draft), 20)}`;
}

export async function saveDraft(context: Context, draft: Draft): Promise<string> {
  const id = draftIdOf(draft);
  await draftRecords(context.store, context.tenant).put(id, stored(draft));
  return id;
}

export async function loadDraft(context: Context, id: string, path: string): Promise<Draft> {
  const record = await draftRecords(context.store, context.tenant).get(id.trim());
  if (record) return { ...record, messages: record.messages.map((json) => messageFromJson(json, path)) };
  throw new BadgesmithError('not_found', `${path}: there is no draft ${quote(id)}.`, {
    path,
    hint: 'Use the id exactly as build returned it, or build it again.',
  });
}

function stored({ messages, attachments }: Draft): { messages: Record<string, unknown>[]; attachments: Attachments } {
  return { messages: messages.map((msg) => ({ ...messageToJson(msg, { sparse: true }) })), attachments };
}
