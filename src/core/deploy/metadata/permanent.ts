/** Moves a live collection's metadata to IPFS, with the media and code that Badgesmith put in a bucket for it. */
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import type { CollectionMetadata, TokenCollection } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { Kubo } from '../publishers/ipfs.js';
import type { PublicFile } from '../publishers/publisher.js';
import { Bucket } from '../publishers/s3.js';
import { mediaLinks } from './media.js';
import { stemOf } from './resolve.js';
import { documentOf, inlineDocument, mapSlots, type Slot, slotsOf } from './slots.js';

type Metadata = Pick<TokenCollection, 'collectionMetadata' | 'tokenMetadata'>;

const PERMANENT = /^(?:ipfs|ar|data):/i;

/** What is frozen stays as it is, and so must be permanent already. Without IPFS, inline metadata stays inline. */
export async function permanentMetadata(
  context: Context,
  { collectionMetadata, tokenMetadata }: TokenCollection,
  frozen: { readonly collection: boolean; readonly tokens: boolean },
): Promise<Metadata> {
  const metadata = { collectionMetadata, tokenMetadata };
  const mover = new Mover(context);
  const moved = new Map<string, CollectionMetadata | undefined>();
  for (const slot of slotsOf(metadata, 'collection')) {
    const isFrozen = slot.field === 'tokenMetadata' ? frozen.tokens : frozen.collection;
    moved.set(slot.path, await mover.move(slot, isFrozen));
  }
  return mapSlots(metadata, 'collection', ({ path }) => moved.get(path));
}

class Mover {
  readonly #context: Context;
  readonly #bucket: Bucket | undefined;
  /** From a folder's URI in the bucket to its URI on IPFS. */
  readonly #mirrors = new Map<string, string>();

  constructor(context: Context) {
    this.#context = context;
    this.#bucket = context.settings.s3Url ? new Bucket(context) : undefined;
  }

  async move(slot: Slot, isFrozen: boolean): Promise<CollectionMetadata | undefined> {
    const { uri, customData, path } = slot;
    const document = documentOf(slot);
    if (uri === '' ? !document : PERMANENT.test(uri)) return undefined;
    if (uri !== '') {
      if (isFrozen) throw notPermanent(slot, 'it is locked already', 'Keep that address serving it.');
      if (this.#bucket?.foldersIn(uri).length) return { uri: await this.#rehost(uri, true), customData };
      throw notPermanent(
        slot,
        'it is not in the configured bucket',
        'With edit_draft, give the metadata itself or an ipfs: URI.',
      );
    }
    if (isFrozen || !this.#context.settings.ipfsUrl) {
      if (!isFrozen) this.#context.warn(STAYS_INLINE);
      this.#noteOutsideMedia(customData);
      return undefined;
    }
    const name = `${stemOf({ ...slot, path: path.replace('collection.', '') })}.json`;
    const file = await this.#rewritten({ name, type: 'application/json', bytes: Buffer.from(customData) });
    return { uri: `${await new Kubo(this.#context).publish([file])}/${name}`, customData: '' };
  }

  /** Only a folder of metadata has its links followed. Code and media are copied byte for byte. */
  async #rehost(text: string, holdsMetadata: boolean): Promise<string> {
    let result = text;
    for (const folder of this.#bucket?.foldersIn(text) ?? []) {
      const mirror = this.#mirrors.get(folder) ?? (await this.#mirror(folder, holdsMetadata));
      this.#mirrors.set(folder, mirror);
      result = result.replaceAll(folder, mirror);
    }
    return result;
  }

  async #mirror(folder: string, holdsMetadata: boolean): Promise<string> {
    const ipfs = new Kubo(this.#context);
    const files: PublicFile[] = [];
    for (const file of (await this.#bucket?.download(folder)) ?? [])
      files.push(holdsMetadata ? await this.#rewritten(file) : file);
    return ipfs.publish(files);
  }

  async #rewritten(file: PublicFile): Promise<PublicFile> {
    const text = await this.#rehost(Buffer.from(file.bytes).toString(), false);
    this.#noteOutsideMedia(text);
    return { ...file, bytes: Buffer.from(text) };
  }

  #noteOutsideMedia(text: string): void {
    for (const link of mediaLinks(inlineDocument(text) ?? {}).filter((each) => !PERMANENT.test(each))) {
      const message = `The metadata links to ${quote(link, 120)}, which its host can still change or remove.`;
      this.#context.warn({ code: 'media_not_permanent', message });
    }
  }
}

const STAYS_INLINE = {
  code: 'metadata_stays_inline',
  message: 'BADGESMITH_IPFS_URL is not set, so inline metadata is locked where it is: on the chain itself.',
};

function notPermanent({ path, uri }: Slot, cause: string, hint: string): BadgesmithError {
  return new BadgesmithError(
    'cannot_finalize',
    `${path}.uri: ${quote(uri, 120)} cannot be moved to IPFS, because ${cause}.`,
    { path, hint },
  );
}
