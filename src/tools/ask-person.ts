import type { InputRequiredResult, Server, ServerContext } from '@modelcontextprotocol/server';
import type { Caller } from '../core/context.js';

export interface Asking {
  readonly ask: Caller['ask'];
  /** Once the tool has ended: the question that the client must put to the person before it calls again, if any. */
  pending(): Promise<InputRequiredResult | undefined>;
}

/** How one tool call reaches the person behind the client. */
export function askingThrough(_server: Server, _request: ServerContext): Asking {
  return { ask: async () => 'unavailable', pending: async () => undefined };
}
