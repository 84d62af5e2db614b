/** Gathers all that a draft's metadata needs, and refuses what could not be published. */
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import type { Draft } from '../../input/drafts.js';
import type { JsonObject } from '../../text/json.js';
import { configuredPublisher, type PublisherName } from '../publishers/index.js';
import type { PublicFile } from '../publishers/publisher.js';
import { readCodeFolder } from './code-folder.js';
import { localMedia, readMedia } from './media.js';
import { documentOf, type Slot, slotsOf } from './slots.js';

const MAX_MEDIA_MB = 100;

const CODE_NOT_PUBLISHED = {
  code: 'code_not_published',
  message:
    'The code folder was checked but not published, so the tokens do not link to it. Off the sandbox this needs BADGESMITH_S3_URL or BADGESMITH_IPFS_URL.',
};

export interface Content {
  readonly publisher: PublisherName | undefined;
  /** The paths of the slots that an update only repeats from the chain. */
  readonly unchanged: readonly string[];
  /** By the names that the metadata gives them. */
  readonly media: readonly PublicFile[];
  readonly code: readonly PublicFile[];
}

export interface Described {
  readonly slot: Slot;
  readonly document: JsonObject;
}

export async function gatherContent(context: Context, draft: Draft, online: boolean): Promise<Content> {
  const publisher = configuredPublisher(context.settings);
  const unchanged = online ? await unchangedSlots(context, draft) : [];
  const media = await gatherMedia(context, describedSlots(draft, unchanged));
  const { codeFolder } = draft.attachments.nft ?? {};
  const code = codeFolder === undefined ? [] : await readCodeFolder(context, codeFolder);
  if (code.length === 0 || publisher) return { publisher, unchanged, media, code };
  if (context.settings.network !== 'sandbox') {
    throw noPublisher('codeFolder', 'the code must be hosted', 'host it yourself and build a series with tokenUri');
  }
  context.warn(CODE_NOT_PUBLISHED);
  return { publisher, unchanged, media, code: [] };
}

/** The slots whose metadata is in the draft itself. */
export function describedSlots({ messages, attachments }: Draft, unchanged: readonly string[]): Described[] {
  return slotsOf(messages, 'messages').flatMap((slot) => {
    const isKept = unchanged.includes(slot.path) && !attachments.placeholders?.[slot.uri];
    const document = isKept ? undefined : documentOf(slot, attachments.placeholders);
    return document ? [{ slot, document }] : [];
  });
}

export function noPublisher(path: string, cause: string, otherwise: string): BadgesmithError {
  return new BadgesmithError('no_publisher', `${path}: ${cause}, and no publisher is configured.`, {
    path,
    hint: `Set BADGESMITH_S3_URL or BADGESMITH_IPFS_URL, or ${otherwise}.`,
  });
}

/** To rewrite these would need a permission, and text from the chain must never choose a local file to publish. */
async function unchangedSlots(context: Context, { messages }: Draft): Promise<string[]> {
  const paths: string[] = [];
  const content = ({ uri, customData }: Slot): string => JSON.stringify([uri, customData]);
  for (const [index, { value }] of messages.entries()) {
    const slots = slotsOf(value, `messages[${index}].value`);
    if (slots.length === 0 || !('collectionId' in value) || value.collectionId === 0n) continue;
    const live = await (await context.chain()).read('collection', [value.collectionId.toString()]);
    const onChain = new Set(slotsOf(live, '').map(content));
    paths.push(...slots.filter((slot) => onChain.has(content(slot))).map(({ path }) => path));
  }
  return paths;
}

async function gatherMedia(context: Context, described: readonly Described[]): Promise<PublicFile[]> {
  const media = new Map<string, PublicFile>();
  let size = 0;
  for (const { slot, document } of described) {
    for (const name of localMedia(document, slot.path).filter((link) => !media.has(link))) {
      const file = await readMedia(context, name, slot.path);
      media.set(name, file);
      size += file.bytes.length;
      if (size <= MAX_MEDIA_MB * 2 ** 20) continue;
      const hint = 'Host some of the files and give their URLs.';
      throw new BadgesmithError('too_large', `The media files come to more than ${MAX_MEDIA_MB} MB.`, { hint });
    }
  }
  return [...media.values()];
}
