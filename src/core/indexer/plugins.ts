import { z } from 'zod';
import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import { quote } from '../text/quote.js';
import { callApi } from './api.js';
import { apiNumber, namesIn } from './search.js';

const scalar = z.union([z.string(), z.number(), z.boolean()]);

const Fields = z
  .array(
    z.object({
      key: z.string(),
      type: z.string(),
      label: z.string().optional(),
      required: z.boolean().optional(),
      arrayField: z.boolean().optional(),
      defaultValue: scalar.optional(),
      options: z.array(z.object({ label: z.string(), value: scalar })).optional(),
    }),
  )
  .default([]);

/** Only these fields are read: to its owner the API also gives a plugin's secret and invite code. */
const Listed = z.object({
  pluginId: z.string(),
  metadata: z.unknown(),
  versions: z.array(
    z.object({
      version: apiNumber.default('0'),
      finalized: z.boolean().optional(),
      userInputsSchema: Fields,
      publicParamsSchema: Fields,
      privateParamsSchema: Fields,
    }),
  ),
});
const Reply = z.object({ plugins: z.array(Listed), bookmark: z.string().nullish() });

export const Plugins = z.object({
  plugins: z.array(
    z.object({
      pluginId: z.string(),
      name: z.string().optional(),
      description: z.string().optional(),
      version: z.string().optional(),
      userInputs: Fields,
      publicParams: Fields,
      privateParams: Fields,
    }),
  ),
  bookmark: z.string().optional(),
});

export interface PluginSearch {
  readonly query?: string | undefined;
  readonly pluginIds?: readonly string[] | undefined;
  readonly bookmark?: string | undefined;
}

/** Claim plugins by their words or their ids, each with the parameters of its newest finished version. */
export async function findPlugins(context: Context, request: PluginSearch): Promise<z.input<typeof Plugins>> {
  const { query = '', pluginIds, bookmark = '' } = request;
  if (pluginIds && (query || bookmark)) {
    throw invalidInput('pluginIds', 'it cannot be joined with query or bookmark.', 'Give one or the other.');
  }
  const call = pluginIds
    ? { path: '/plugins/fetch', body: { pluginIds } }
    : { path: `/plugins/search?${new URLSearchParams({ searchValue: query, bookmark })}` };
  const reply = await callApi(context, call, Reply);
  for (const id of pluginIds ?? []) {
    if (reply.plugins.some(({ pluginId }) => pluginId === id)) continue;
    context.warn({ code: 'plugin_not_found', message: `The API has no plugin ${quote(id)}.` });
  }
  // The API gives a bookmark even with its last, empty page.
  const next = reply.plugins.length > 0 && !pluginIds ? reply.bookmark : undefined;
  return { plugins: reply.plugins.map(newestVersionOf), bookmark: next || undefined };
}

function newestVersionOf({
  pluginId,
  metadata,
  versions,
}: z.infer<typeof Listed>): z.input<typeof Plugins>['plugins'][0] {
  const ordered = versions.toSorted((a, b) => Number(a.version) - Number(b.version));
  const newest = ordered.findLast(({ finalized }) => finalized) ?? ordered.at(-1);
  return {
    pluginId,
    ...namesIn(metadata),
    version: newest?.version,
    userInputs: newest?.userInputsSchema,
    publicParams: newest?.publicParamsSchema,
    privateParams: newest?.privateParamsSchema,
  };
}
