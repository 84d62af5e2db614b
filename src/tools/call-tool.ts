import type { Services } from '../core/context.js';
import { answer, type Envelope } from './envelope.js';
import { findTool } from './registry.js';
import { runTool } from './run-tool.js';

/** Calls a tool from a program, with no MCP in between. The answer is never shortened. */
export function callTool<Data = unknown>(services: Services, name: string, args: object = {}): Promise<Envelope<Data>> {
  return answer(
    services,
    {},
    async (context) => (await runTool(findTool(name, services.settings), args, context)) as Data,
  );
}
