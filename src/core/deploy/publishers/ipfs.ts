/** IPFS, through the RPC API of a Kubo node or of a pinning service that offers it. */
import type { Context } from '../../context.js';
import { BadgesmithError, invalidSetting } from '../../errors.js';
import { exchange, uploadFailed } from './exchange.js';
import { byName, type PublicFile, type Publisher } from './publisher.js';

export class Kubo implements Publisher {
  readonly #context: Context;
  readonly #root: string;
  readonly #headers: Record<string, string>;

  constructor(context: Context) {
    const { ipfsUrl, ipfsToken } = context.settings;
    if (!ipfsUrl) throw invalidSetting('BADGESMITH_IPFS_URL', 'it is not set.', 'Name a Kubo RPC API.');
    const { origin, pathname, username, password } = new URL(ipfsUrl);
    const token = ipfsToken ?? (username && decodeURIComponent(`${username}:${password}`));
    const authorization = token.includes(':') ? `Basic ${Buffer.from(token).toString('base64')}` : `Bearer ${token}`;
    this.#context = context;
    this.#root = `${origin}${pathname.replace(/\/(?:api\/v0)?$/, '')}/api/v0`;
    this.#headers = token ? { authorization } : {};
  }

  locate(files: readonly PublicFile[]): Promise<string> {
    return this.#add(files, 'only-hash=true');
  }

  publish(files: readonly PublicFile[]): Promise<string> {
    this.#context.progress(`Adding ${files.length} ${files.length === 1 ? 'file' : 'files'} to IPFS`);
    return this.#add(files, 'pin=true');
  }

  async #add(files: readonly PublicFile[], mode: string): Promise<string> {
    // Kubo builds the tree as it reads, so the files of one subfolder must come together.
    const body = new FormData();
    for (const { name, bytes } of files.toSorted(byName))
      body.append('file', new Blob([bytes]), encodeURIComponent(name));
    const url = `${this.#root}/add?cid-version=1&wrap-with-directory=true&${mode}`;
    const reply = await exchange(this.#context, url, { method: 'POST', headers: this.#headers, body });
    if (reply.status >= 300) throw uploadFailed(url, reply);

    // One line of JSON for each entry. The folder comes last, with no name, and is missing if the stream broke off.
    const last = reply.bytes.toString().trimEnd().split('\n').at(-1) ?? '';
    const cid = /"Name":\s*""/.test(last) ? /"Hash":\s*"(\w{40,100})"/.exec(last)?.[1] : undefined;
    if (cid) return `ipfs://${cid}`;
    throw new BadgesmithError('upload_failed', `The answer of ${new URL(url).host} does not name the added folder.`, {
      hint: "BADGESMITH_IPFS_URL must name Kubo's RPC API (usually port 5001), not its gateway. Then repeat the call.",
    });
  }
}
