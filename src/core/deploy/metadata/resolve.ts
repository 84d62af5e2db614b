/** Gives a draft's messages their final metadata: inline, or at a publisher. */
import { invalidInput } from '../../errors.js';
import type { Draft } from '../../input/drafts.js';
import type { Msg } from '../../protocol/messages.js';
import { countPoints, intersectRanges, mergeRanges, type Ranges } from '../../protocol/ranges.js';
import type { CollectionMetadata } from '../../protocol/schema/index.js';
import { MAX_INLINE_METADATA } from '../../templates/parts/collection.js';
import type { JsonObject } from '../../text/json.js';
import { type PublicFile, type Publisher, urlPath } from '../publishers/publisher.js';
import { ENTRY_PAGE } from './code-folder.js';
import { type Content, type Described, describedSlots, noPublisher } from './content.js';
import { mapMedia, mediaLinks, publicName } from './media.js';
import { mapSlots, type Slot } from './slots.js';

const MAX_GENERATIVE_TOKENS = 10_000n;

export interface Resolved {
  readonly messages: Msg[];
  /** The folder of the published documents. */
  readonly baseUri?: string;
}

/** Where a slot's documents lie in the folder. */
interface Hosted {
  readonly slot: Slot;
  readonly name: string;
  readonly files: readonly PublicFile[];
}

/** The code is only located here, for the tokens to link to. UploadCode publishes it. */
export async function resolveMetadata(draft: Draft, content: Content, publisher?: Publisher): Promise<Resolved> {
  const links = await mediaUris(content.media, publisher);
  const described = describedSlots(draft, content.unchanged)
    .filter((entry) => (publisher && isHostable(entry)) || needsWriting(entry, links))
    .map(({ slot, document }) => ({ slot, document: mapMedia(document, (link) => links.get(link) ?? link) }));
  const codeUri = content.code.length > 0 ? await publisher?.locate(content.code) : undefined;
  const hosted = described
    .filter((entry) => publisher && isHostable(entry))
    .map((entry) =>
      codeUri && entry.slot.field === 'tokenMetadata' ? perToken(entry, draft, codeUri) : single(entry),
    );
  const baseUri = hosted.length > 0 ? await publisher?.publish(hosted.flatMap(({ files }) => files)) : undefined;

  const uris = new Map(hosted.map(({ slot, name }) => [slot.path, { uri: `${baseUri}/${name}`, customData: '' }]));
  const finals = new Map(described.map((entry) => [entry.slot.path, uris.get(entry.slot.path) ?? inline(entry)]));
  return { messages: mapSlots([...draft.messages], 'messages', ({ path }) => finals.get(path)), baseUri };
}

function documentFile(name: string, document: JsonObject): PublicFile {
  return { name, type: 'application/json', bytes: Buffer.from(JSON.stringify(document)) };
}

async function mediaUris(media: readonly PublicFile[], publisher?: Publisher): Promise<Map<string, string>> {
  const uris = new Map<string, string>();
  for (const file of media) {
    const name = publicName(file);
    const folder = await publisher?.publish([{ ...file, name }]);
    const inlined = (): string => `data:${file.type};base64,${Buffer.from(file.bytes).toString('base64')}`;
    uris.set(file.name, folder ? `${folder}/${urlPath(name)}` : inlined());
  }
  return uris;
}

/** The short inline notes of approvals stay on the chain, where the standards look for them. */
function isHostable({ slot }: Described): boolean {
  return slot.uri !== '' || ['collectionMetadata', 'tokenMetadata', 'metadata'].includes(slot.field);
}

/** Inline text that is final already is left byte for byte. */
function needsWriting({ slot, document }: Described, links: ReadonlyMap<string, string>): boolean {
  return slot.uri !== '' || mediaLinks(document).some((link) => links.has(link));
}

function inline({ slot, document }: Described): CollectionMetadata {
  const customData = JSON.stringify(document);
  if (slot.uri !== '' && slot.customData !== '' && slot.customData !== customData) {
    throw noPublisher(slot.path, 'its customData is in use, so the metadata must be hosted', 'empty customData');
  }
  if (customData.length <= MAX_INLINE_METADATA) return { uri: '', customData };
  const cause = `the metadata comes to ${customData.length} characters, of which ${MAX_INLINE_METADATA} fit inline`;
  throw noPublisher(slot.path, cause, 'give the URL of the image');
}

function single({ slot, document }: Described): Hosted {
  const name = `${stemOf(slot)}.json`;
  return { slot, name, files: [documentFile(name, document)] };
}

/** Nothing replaces `{id}` inside a document, so each token needs its own to link to its own rendering. */
function perToken({ slot, document }: Described, { messages }: Draft, codeUri: string): Hosted {
  const valid = messages.flatMap(({ value }) => ('validTokenIds' in value ? value.validTokenIds : []));
  const own = mergeRanges(slot.tokenIds ?? []);
  const files = idsIn(valid.length > 0 ? intersectRanges(own, mergeRanges(valid)) : own, slot).map((id) => {
    const page = `${codeUri}/${ENTRY_PAGE}?tokenId=${id}`;
    return documentFile(`${stemOf(slot)}/${id}.json`, { externalUrl: page, ...document, animation_url: page });
  });
  return { slot, name: `${stemOf(slot)}/{id}.json`, files };
}

function idsIn(ranges: Ranges, slot: Slot): bigint[] {
  if (countPoints(ranges) > MAX_GENERATIVE_TOKENS) {
    const cause = `it covers ${countPoints(ranges)} tokens, and documents are made for at most ${MAX_GENERATIVE_TOKENS}.`;
    throw invalidInput(slot.path, cause, 'Lower the supply, or host the documents and give a uri with {id}.');
  }
  return ranges.flatMap(({ start, end }) =>
    Array.from({ length: Number(end - start) + 1 }, (_, at) => start + BigInt(at)),
  );
}

/** Such as `collectionMetadata` or `tokenMetadata-0`. Those of later messages begin with the message's index. */
export function stemOf({ path }: Slot): string {
  return (path.replace(/^messages(?:\[0\])?|\.value\b/g, '').match(/\w+/g) ?? ['metadata']).join('-');
}
