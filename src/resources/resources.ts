import {
  type ListResourcesResult,
  type ListResourceTemplatesResult,
  ProtocolError,
  ProtocolErrorCode,
  type ReadResourceResult,
  type Resource,
  ResourceNotFoundError,
} from '@modelcontextprotocol/server';
import { renderView } from '../core/analysis/preview/view.js';
import type { Caller, Services } from '../core/context.js';
import { PAGES } from '../core/docs/index.js';
import { quote } from '../core/text/quote.js';
import { answer } from '../tools/envelope.js';
import { PREVIEW_VIEW, pageAddress, SCHEME } from './addresses.js';
import { LIVE_RESOURCES } from './live.js';

/** Resources that ship in the package. */
const FIXED: readonly (Resource & { readonly text: string })[] = [
  ...PAGES.map(({ id, title, summary, text }) => ({
    uri: pageAddress(id),
    name: id,
    title,
    description: summary,
    mimeType: 'text/markdown',
    text,
  })),
  {
    uri: PREVIEW_VIEW,
    name: 'preview-view',
    title: 'Preview view',
    description: 'The MCP Apps view that shows the page of a preview call.',
    mimeType: 'text/html;profile=mcp-app',
    _meta: { ui: { prefersBorder: true } },
    text: renderView(),
  },
];

export function listResources(): ListResourcesResult {
  return { resources: FIXED.map(({ text: _text, ...resource }) => resource) };
}

export function listTemplates(): ListResourceTemplatesResult {
  const resourceTemplates = LIVE_RESOURCES.map(({ folder, variable, read: _read, ...listing }) => ({
    uriTemplate: `${SCHEME}${folder}/{${variable}}`,
    ...listing,
  }));
  return { resourceTemplates };
}

export async function readResource(
  uri: string,
  services: Services,
  caller: Partial<Caller>,
): Promise<ReadResourceResult> {
  const fixed = FIXED.find((resource) => resource.uri === uri);
  if (fixed) return { contents: [{ uri, mimeType: fixed.mimeType, text: fixed.text, _meta: fixed._meta }] };

  const [, folder, id = ''] = /^badgesmith:\/\/(\w+)\/([\w-]{1,100})$/.exec(uri) ?? [];
  const live = LIVE_RESOURCES.find((resource) => resource.folder === folder);
  if (!live)
    throw new ResourceNotFoundError(uri, `There is no resource ${quote(uri, 200)}. List them, or use search_docs.`);
  const { ok, data, error } = await answer(services, caller, (context) => live.read(context, id));
  if (ok) return { contents: [{ uri, mimeType: live.mimeType, text: data }] };
  const message = [error.message, error.hint].filter(Boolean).join(' ');
  if (error.code === 'not_found' || error.code === 'invalid_input') throw new ResourceNotFoundError(uri, message);
  throw new ProtocolError(ProtocolErrorCode.InternalError, message);
}
