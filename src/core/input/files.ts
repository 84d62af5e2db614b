import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Caller } from '../context.js';
import { BadgesmithError, invalidInput, systemErrorCode } from '../errors.js';
import { absolutePath } from '../settings/general.js';
import { decodeText } from '../text/decode.js';
import { MAX_INPUT_BYTES, tooLarge } from '../text/json.js';
import { quote } from '../text/quote.js';

type Reader = Pick<Caller, 'readableFolders'>;

/** The real path of a file or folder that this caller may read. Takes `@file`, `~`, quotes and `file:` URLs. */
export async function readablePath(caller: Reader, typed: string, field: string): Promise<string> {
  const name = typed
    .trim()
    .replace(/^@/, '')
    .replace(/^(["'])(.*)\1$/, '$2');
  const found = await realpathOf(name).catch((error: unknown) => new Error('unreadable', { cause: error }));
  const { readableFolders } = caller;
  // Whether a file outside those folders exists is none of the caller's business either.
  if (readableFolders && (found instanceof Error || !(await isWithin(readableFolders, found)))) {
    throw new BadgesmithError(
      'file_not_allowed',
      `${field}: ${quote(name, 200)} is not a file in a folder that this server may read.`,
      {
        path: field,
        hint: 'Pass the content itself, or ask the operator to allow the folder.',
      },
    );
  }
  if (found instanceof Error) throw unreadable(field, name, found.cause);
  return found;
}

export async function readTextFile(caller: Reader, typed: string, field: string): Promise<string> {
  const path = await readablePath(caller, typed, field);
  const details = await stat(path);
  if (!details.isFile()) throw invalidInput(field, `${quote(path, 200)} is not a plain file.`, 'Name a JSON file.');
  if (details.size > MAX_INPUT_BYTES) throw tooLarge(field);
  const bytes = await readFile(path).catch((error: unknown) => Promise.reject(unreadable(field, path, error)));
  return decodeText(bytes, field);
}

async function realpathOf(name: string): Promise<string> {
  return realpath(absolutePath(name.startsWith('file:') ? fileURLToPath(name) : name));
}

async function isWithin(folders: readonly string[], path: string): Promise<boolean> {
  const roots = await Promise.all(folders.map((folder) => realpath(folder).catch(() => folder)));
  return roots.map((root) => relative(root, path)).some((rest) => rest.split(sep)[0] !== '..' && !isAbsolute(rest));
}

function unreadable(field: string, name: string, cause: unknown): BadgesmithError {
  const code = systemErrorCode(cause);
  const problem = code === 'ENOENT' ? 'there is no such file' : `it cannot be read (${code})`;
  return invalidInput(
    field,
    `${quote(name, 200)} was taken for a file, but ${problem}.`,
    'Give its absolute path, or pass the content itself.',
  );
}
