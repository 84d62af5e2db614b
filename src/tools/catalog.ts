/** The build replaces this module with its value, so that a server lists its tools without loading any of them. */
import type { Tool as ListedTool } from '@modelcontextprotocol/server';
import { jsonSchemaOf } from '../core/arguments/json-schema.js';
import { envelopeSchema } from './envelope.js';
import { TOOLS } from './registry.js';
import type { Tool } from './tool.js';

interface Entry extends Pick<Tool, 'toolset' | 'effect'> {
  /** The tool as `tools/list` shows it. */
  readonly listing: ListedTool;
}

export const CATALOG: readonly Entry[] = TOOLS.map((tool) => ({
  toolset: tool.toolset,
  effect: tool.effect,
  listing: {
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
  },
}));
