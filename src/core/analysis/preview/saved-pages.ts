/** A page is kept twice: in the store, for whoever reads it as a resource, and as a file, for a browser. */
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import type { Context } from '../../context.js';
import { BadgesmithError, systemErrorCode } from '../../errors.js';
import { fingerprint } from '../../protocol/hash.js';
import { defineRecords } from '../../store/records.js';
import { quote } from '../../text/quote.js';

const pageRecords = defineRecords({ kind: 'preview-pages', format: 1, schema: z.object({ html: z.string() }) });

/** A later preview of the same input replaces the earlier one, so that pages do not pile up. */
export async function savePage(context: Context, input: unknown, html: string): Promise<string> {
  const id = `preview_${fingerprint([context.tenant, context.settings.network, input], 20)}`;
  await pageRecords(context.store, context.tenant).put(id, { html });
  return id;
}

export async function loadPage(context: Context, id: string): Promise<string> {
  const record = await pageRecords(context.store, context.tenant).get(id);
  if (record) return record.html;
  throw new BadgesmithError('not_found', `There is no preview ${quote(id)}.`, { hint: 'Call preview again.' });
}

/** Gives the file's URL. */
export async function writePage({ settings }: Context, id: string, html: string): Promise<string> {
  const folder = join(settings.home, 'previews');
  const path = join(folder, `${id}.html`);
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFileAtomic(path, html, { mode: 0o600 });
  } catch (cause) {
    throw new BadgesmithError('store_unavailable', `${path} cannot be written (${systemErrorCode(cause)}).`, {
      hint: 'Set BADGESMITH_HOME to a folder that can be written.',
    });
  }
  return pathToFileURL(path).href;
}
