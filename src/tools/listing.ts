import type { Tool as ListedTool } from '@modelcontextprotocol/server';
import { jsonSchemaOf } from '../core/arguments/json-schema.js';
import { envelopeSchema } from './envelope.js';
import type { Tool } from './tool.js';

const listings = new WeakMap<Tool, ListedTool>();

/** A tool as `tools/list` shows it. Over HTTP a server is made for each request, so this is worked out once. */
export function listingOf(tool: Tool): ListedTool {
  const listing = listings.get(tool) ?? {
    name: tool.name,
    title: tool.title,
    description: tool.description,
    inputSchema: jsonSchemaOf(tool.input) as ListedTool['inputSchema'],
    outputSchema: jsonSchemaOf(envelopeSchema(tool.output), 'output') as ListedTool['outputSchema'],
    annotations: {
      readOnlyHint: tool.effect === 'read',
      destructiveHint: tool.effect === 'destructive',
      idempotentHint: tool.effect === 'read' || tool.idempotent === true,
      openWorldHint: !tool.offline,
    },
    ...(tool.meta && { _meta: tool.meta }),
  };
  listings.set(tool, listing);
  return listing;
}
