/** The code of a generative collection. */
import { readdir } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { lookup } from 'mrmime';
import type { Context } from '../../context.js';
import { systemErrorCode } from '../../errors.js';
import { readablePath } from '../../input/files.js';
import { quote } from '../../text/quote.js';
import type { PublicFile } from '../publishers/publisher.js';
import { readPublicFile, unreadableFile } from './media.js';

export const ENTRY_PAGE = 'index.html';
const FIELD = 'codeFolder';
const MAX_ENTRIES = 1000;
const MAX_FOLDER_MB = 50;
const NAME_BUILD = `Name the folder of the built site, with ${ENTRY_PAGE} at its top.`;

/** Its plain files. Hidden files, links and node_modules are left out, and the caller is told so. */
export async function readCodeFolder(context: Context, typed: string): Promise<PublicFile[]> {
  const root = await readablePath(context, typed, FIELD);
  const { names, skipped } = await listFiles(root);
  if (!names.includes(ENTRY_PAGE)) throw unreadableFile(FIELD, typed, `has no ${ENTRY_PAGE}`, NAME_BUILD);
  if (skipped.length > 0) {
    const shown = `${skipped
      .slice(0, 10)
      .map((name) => quote(name))
      .join(', ')}${skipped.length > 10 ? ' and more' : ''}`;
    context.warn({ code: 'files_left_out', message: `Hidden files, links and packages are not published: ${shown}.` });
  }
  const files: PublicFile[] = [];
  let size = 0;
  for (const name of names) {
    const bytes = await readPublicFile(join(root, name), FIELD);
    size += bytes.length;
    if (size > MAX_FOLDER_MB * 2 ** 20) throw unreadableFile(FIELD, typed, `is over ${MAX_FOLDER_MB} MB`, NAME_BUILD);
    files.push({ name, type: lookup(extname(name)) ?? 'application/octet-stream', bytes });
  }
  return files;
}

async function listFiles(root: string): Promise<{ names: string[]; skipped: string[] }> {
  const [names, skipped, folders]: [string[], string[], string[]] = [[], [], ['']];
  for (const folder of folders) {
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch((error: unknown) => {
      throw unreadableFile(
        FIELD,
        join(root, folder),
        `is not a readable folder (${systemErrorCode(error)})`,
        NAME_BUILD,
      );
    });
    for (const entry of entries) {
      const name = folder + entry.name;
      if (entry.name.startsWith('.') || entry.name === 'node_modules') skipped.push(name);
      else if (entry.isDirectory()) folders.push(`${name}/`);
      else (entry.isFile() ? names : skipped).push(name);
    }
    if (names.length + folders.length > MAX_ENTRIES) {
      throw unreadableFile(FIELD, root, `has more than ${MAX_ENTRIES} entries`, NAME_BUILD);
    }
  }
  return { names, skipped };
}
