import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Attachments, saveDraft } from '../../src/core/input/drafts.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { span } from '../../src/core/protocol/ranges.js';
import { keyFromHex } from '../../src/core/signing/keys.js';
import { transactionBytes } from '../../src/core/signing/transaction.js';
import { FROZEN } from '../../src/core/templates/parts/permissions.js';
import { connect, scratchFolder } from '../support/client.js';
import { serveDouble } from '../support/http-double.js';

export const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
export const WALLET = keyFromHex(sha256('a wallet outside').toString('hex'));
export const base64 = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');

export const inline = (fields: object = {}) => ({
  uri: '',
  customData: JSON.stringify({ name: 'Pass', description: 'A pass.', image: 'ipfs://bafyimage', ...fields }),
});

/** A harmless collection of three tokens, whose metadata alone can change. */
export function creation(creator: string, fields: object = {}) {
  return createMessage('CreateCollection', {
    creator,
    manager: creator,
    validTokenIds: span(1n, 3n),
    collectionMetadata: inline(),
    tokenMetadata: [{ ...inline(), tokenIds: span(1n, 3n) }],
    collectionPermissions: { ...FROZEN, canUpdateCollectionMetadata: [], canUpdateTokenMetadata: [] },
    ...fields,
  });
}

export const creationJson = (creator: string, fields: object = {}) => messageToJson(creation(creator, fields));

/** A client on the sandbox, or on what the variables name. */
export async function studio(variables: Record<string, string> = {}, replacements = {}) {
  const server = await connect(variables, replacements);
  const address = (await server.services.account())?.address ?? '';
  return {
    ...server,
    address,
    draft: (fields: object = {}, attachments: Attachments = {}) =>
      saveDraft(server.context(), { messages: [creation(address, fields)], attachments }),
    collection: async (id = '1') => (await server.services.chain()).read('collection', [id]),
  };
}

export function folderOf(files: Record<string, string | Buffer>) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** What a wallet makes of one of a payload's documents. */
export function signed({ bodyBytes, authInfoBytes, signBytes }, key = WALLET) {
  const bytes = (text: string) => Buffer.from(text, 'base64');
  return transactionBytes(
    { bodyBytes: bytes(bodyBytes), authInfoBytes: bytes(authInfoBytes) },
    key.sign(bytes(signBytes)),
  );
}

/** A double of Kubo's `add`. Its CIDs follow from the content, but are not real ones. */
export async function serveKubo(before: () => Promise<{ status: number } | undefined> = async () => undefined) {
  const pinned = new Map<string, Buffer>();
  const double = await serveDouble(async ({ path, query, headers, body }) => {
    if (path !== '/api/v0/add') return { status: 404 };
    const fault = await before();
    if (fault) return fault;
    const form = await new Response(body, { headers: { 'content-type': headers['content-type']! } }).formData();
    const files = await Promise.all(
      (form.getAll('file') as File[]).map(
        async (file) => [decodeURIComponent(file.name), Buffer.from(await file.arrayBuffer())] as const,
      ),
    );
    const cid = `bafy${sha256(...files.flat())
      .toString('hex')
      .slice(0, 55)}`;
    if (query.get('only-hash') !== 'true')
      for (const [name, bytes] of files) pinned.set(`ipfs://${cid}/${name}`, bytes);
    const lines = [...files.map(([Name]) => ({ Name, Hash: `bafk${'a'.repeat(55)}` })), { Name: '', Hash: cid }];
    return { body: `${lines.map((line) => JSON.stringify(line)).join('\n')}\n` };
  });
  const json = (uri: string) => JSON.parse(pinned.get(uri)!.toString());
  return { ...double, pinned, json, variables: { BADGESMITH_IPFS_URL: double.url } };
}
