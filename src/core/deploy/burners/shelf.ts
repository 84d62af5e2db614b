/**
 * Where burners are kept: a recovery file each, in the official CLI's format, and a copy in the store for a replica
 * that shares nothing else.
 */
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import type { Context } from '../../context.js';
import { BadgesmithError, invalidInput, systemErrorCode } from '../../errors.js';
import { readablePath } from '../../input/files.js';
import { isAddress, parseAddress } from '../../protocol/addresses.js';
import { fingerprint } from '../../protocol/hash.js';
import { defineRecords, type Records } from '../../store/records.js';
import { decodeText } from '../../text/decode.js';
import { quote } from '../../text/quote.js';

export const BurnerFacts = z.object({
  address: z.string().refine(isAddress),
  network: z.string(),
  chainId: z.string().optional(),
  createdAt: z.string(),
  status: z.enum(['pending', 'funded', 'broadcast', 'failed', 'swept']),
  manager: z.string().optional(),
  msgTypeUrl: z.string().optional(),
  txHash: z.string().optional(),
  collectionId: z.coerce.string().optional(),
  error: z.string().optional(),
  deploymentId: z.string().optional(),
});

const BurnerFile = z.looseObject({ version: z.literal(1), mnemonic: z.string(), ...BurnerFacts.shape });
export type BurnerFile = z.infer<typeof BurnerFile>;

export interface Burner {
  readonly file: BurnerFile;
  readonly path: string;
}

const copyRecords = defineRecords({ kind: 'burner-keys', format: 1, schema: BurnerFile });

/** Newest first. A file that cannot be read is named in a warning, and left where it is. */
export async function listBurners(context: Context): Promise<Burner[]> {
  const folder = folderOf(context);
  const { records } = await copiesOf(context).all();
  const burners = new Map(records.map(({ data }) => [data.address, { file: data, path: pathFor(context, data) }]));
  const names = await readdir(folder).catch((error: unknown) =>
    systemErrorCode(error) === 'ENOENT' ? [] : unusable(folder, error),
  );
  for (const path of names.filter((name) => name.endsWith('.json')).map((name) => join(folder, name))) {
    const file = await readBurnerFile(path);
    if (file) burners.set(file.address, { file, path });
    else
      context.warn({
        code: 'burner_unreadable',
        message: `${path} is not a burner file of version 1, and was skipped.`,
      });
  }
  return [...burners.values()].sort((a, b) => b.file.createdAt.localeCompare(a.file.createdAt));
}

/** By its address, or by the name or path of its file. */
export async function findBurner(context: Context, typed: string, field: string): Promise<Burner> {
  const text = typed.trim();
  const address = /^(?:bb1|0x)\w+$/i.test(text) ? parseAddress(text, field) : undefined;
  const shelved = (await listBurners(context)).find(
    ({ file, path }) => file.address === address || path === join(folderOf(context), text),
  );
  if (shelved) return shelved;
  if (address) {
    const hint = 'List the burners to see which there are, and check BITBADGES_CONFIG_DIR.';
    throw new BadgesmithError('not_found', `${field}: no burner has the address ${address}.`, { path: field, hint });
  }
  const path = await readablePath(context, text, field);
  const file = await readBurnerFile(path);
  if (file) return { file, path };
  throw invalidInput(
    field,
    `${quote(path, 200)} is not a burner file of version 1.`,
    "Give a burner's address or its recovery file.",
  );
}

export function shelveBurner(context: Context, file: BurnerFile): Promise<Burner> {
  return updateBurner(context, { file, path: pathFor(context, file) }, {});
}

export async function updateBurner(context: Context, burner: Burner, changes: Partial<BurnerFile>): Promise<Burner> {
  const file = { ...burner.file, ...changes };
  const write = (): Promise<void> =>
    writeFileAtomic(burner.path, `${JSON.stringify(file, null, 2)}\n`, { mode: 0o600 });
  await mkdir(folderOf(context), { recursive: true, mode: 0o700 })
    .then(write)
    .catch((error: unknown) => unusable(burner.path, error));
  await copiesOf(context).put(file.address, file);
  return { ...burner, file };
}

export async function removeBurner(context: Context, { file, path }: Burner): Promise<void> {
  await copiesOf(context).remove(file.address);
  await rm(path, { force: true }).catch((error: unknown) => unusable(path, error));
}

function copiesOf({ store, tenant }: Context): Records<BurnerFile> {
  return copyRecords(store, tenant);
}

function folderOf({ settings, tenant }: Context): string {
  return join(settings.configDir ?? settings.home, 'burners', tenant === 'local' ? '' : fingerprint(tenant));
}

function pathFor(context: Context, { createdAt, address }: BurnerFile): string {
  return join(folderOf(context), `${createdAt.replace(/\W/g, '-')}-${address}.json`);
}

/** A parser's own message would quote the file, which holds a secret. */
async function readBurnerFile(path: string): Promise<BurnerFile | undefined> {
  try {
    return BurnerFile.parse(JSON.parse(decodeText(await readFile(path), path)));
  } catch {
    return undefined;
  }
}

function unusable(path: string, cause: unknown): never {
  throw new BadgesmithError('store_unavailable', `${path} cannot be used for burners (${systemErrorCode(cause)}).`, {
    cause,
    hint: 'Point BITBADGES_CONFIG_DIR at a folder that this user can write to.',
  });
}
