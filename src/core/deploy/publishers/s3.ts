/** An S3-compatible bucket. A folder lies under the hash of its content, beside a manifest that is written last. */
import { AwsV4Signer } from 'aws4fetch';
import { z } from 'zod';
import type { Context } from '../../context.js';
import { BadgesmithError, invalidSetting } from '../../errors.js';
import { fingerprint, sha256 } from '../../protocol/hash.js';
import { defineRecords } from '../../store/records.js';
import { parseJson } from '../../text/json.js';
import { exchange, type Reply, uploadFailed } from './exchange.js';
import { byName, type PublicFile, type Publisher, urlPath } from './publisher.js';

const PARALLEL_UPLOADS = 8;
const HASH_LENGTH = 40;
const JSON_TYPE = 'application/json';

/** JSON files are in it whole, so that a folder of thousands of them comes back in one request. */
const Manifest = z.array(z.object({ name: z.string(), type: z.string(), base64: z.string().optional() }));

/** How many files of a folder are up, so that an upload that was cut short goes on from there. */
const cursors = defineRecords({ kind: 'uploads', format: 1, schema: z.int() });

export class Bucket implements Publisher {
  readonly #context: Context;
  readonly #url: string;
  readonly #publicUrl: string;
  readonly #credentials: { accessKeyId: string; secretAccessKey: string };

  constructor(context: Context) {
    const { s3Url, s3PublicUrl, s3AccessKeyId, s3SecretAccessKey } = context.settings;
    this.#context = context;
    this.#url = required(s3Url, 'BADGESMITH_S3_URL');
    this.#publicUrl = s3PublicUrl ?? this.#url;
    this.#credentials = {
      accessKeyId: required(s3AccessKeyId, 'BADGESMITH_S3_ACCESS_KEY_ID'),
      secretAccessKey: required(s3SecretAccessKey, 'BADGESMITH_S3_SECRET_ACCESS_KEY'),
    };
    if (/\.r2\.cloudflarestorage\.com$/.test(new URL(this.#publicUrl).hostname)) {
      const cause = "R2's API address cannot be read without a key, so links to it would be dead.";
      throw invalidSetting('BADGESMITH_S3_PUBLIC_URL', cause, "Set it to the bucket's r2.dev address or own domain.");
    }
  }

  async locate(files: readonly PublicFile[]): Promise<string> {
    return `${this.#publicUrl}/${folderHash(files)}`;
  }

  async publish(files: readonly PublicFile[]): Promise<string> {
    const hash = folderHash(files);
    if ((await this.#request('HEAD', `${hash}.json`)).status !== 200) await this.#upload(hash, files.toSorted(byName));
    return `${this.#publicUrl}/${hash}`;
  }

  /** The URIs of this bucket's folders that a text mentions. */
  foldersIn(text: string): string[] {
    const tails = text.split(`${this.#publicUrl}/`).slice(1);
    const hashes = tails.flatMap((tail) => new RegExp(`^[0-9a-f]{${HASH_LENGTH}}(?=/)`).exec(tail) ?? []);
    return [...new Set(hashes)].map((hash) => `${this.#publicUrl}/${hash}`);
  }

  /** A folder as it was published. One that has been changed since is refused. */
  async download(uri: string): Promise<PublicFile[]> {
    const hash = uri.slice(-HASH_LENGTH);
    const listed = Manifest.safeParse(parseJson((await this.#get(`${hash}.json`)).toString(), `${uri}.json`));
    const files: PublicFile[] = [];
    for (const { name, type, base64 } of listed.data ?? []) {
      const bytes = base64 === undefined ? await this.#get(`${hash}/${name}`) : Buffer.from(base64, 'base64');
      files.push({ name, type, bytes });
    }
    if (folderHash(files) === hash) return files;
    throw new BadgesmithError('content_changed', `The files under ${uri} are not those that were published there.`, {
      hint: 'Restore them, or give the collection new metadata with edit_draft and deploy.',
    });
  }

  async #upload(hash: string, files: readonly PublicFile[]): Promise<void> {
    const progress = cursors(this.#context.store, this.#url);
    for (let done = (await progress.get(hash)) ?? 0; done < files.length; done += PARALLEL_UPLOADS) {
      this.#context.progress(`Uploading file ${done + 1} of ${files.length}`);
      const batch = files.slice(done, done + PARALLEL_UPLOADS);
      await Promise.all(batch.map((file) => this.#put({ ...file, name: `${hash}/${file.name}` })));
      await progress.put(hash, done + batch.length);
    }
    const manifest = files.map(({ name, type, bytes }) => ({
      name,
      type,
      ...(type === JSON_TYPE && { base64: Buffer.from(bytes).toString('base64') }),
    }));
    await this.#put({ name: `${hash}.json`, type: JSON_TYPE, bytes: Buffer.from(JSON.stringify(manifest)) });
    await progress.remove(hash);
  }

  async #put(file: PublicFile): Promise<void> {
    this.#succeeded(await this.#request('PUT', file.name, file));
  }

  async #get(key: string): Promise<Buffer> {
    return this.#succeeded(await this.#request('GET', key)).bytes;
  }

  #succeeded(reply: Reply): Reply {
    if (reply.status >= 300) throw uploadFailed(this.#url, reply);
    return reply;
  }

  async #request(method: string, key: string, file?: PublicFile): Promise<Reply> {
    const { url, headers } = await new AwsV4Signer({
      ...this.#credentials,
      method,
      url: `${this.#url}/${urlPath(key)}`,
      service: 's3',
      region: this.#context.settings.s3Region,
      headers: {
        'x-amz-content-sha256': sha256(file?.bytes ?? '').toString('hex'),
        ...(file && { 'content-type': file.type }),
      },
    }).sign();
    return exchange(this.#context, url.href, { method, headers, body: file?.bytes });
  }
}

function folderHash(files: readonly PublicFile[]): string {
  const entries = files.toSorted(byName).map(({ name, type, bytes }) => [name, type, sha256(bytes).toString('hex')]);
  return fingerprint(entries, HASH_LENGTH);
}

function required(value: string | undefined, name: string): string {
  if (value) return value;
  throw invalidSetting(name, 'it is not set, and the bucket needs it.', 'Set it, or unset BADGESMITH_S3_URL.');
}
