import type { IncomingMessage, ServerResponse } from 'node:http';
import type { McpServer } from '@modelcontextprotocol/server';
import type { Services } from '../../core/context.js';
import type { Sessions } from './sessions.js';

/** What both MCP endpoints work with. */
export interface Endpoint {
  readonly services: Services;
  readonly sessions: Sessions;
  readonly inFlight: CallsInFlight;
  serverFor(tenant: string): McpServer;
}

/** A request that has passed every guard. */
export interface Call {
  readonly tenant: string;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** The parsed JSON of a POST. */
  readonly body: unknown;
}

/** Counts the calls that await their answer, so that a shutdown can wait for them. */
export class CallsInFlight {
  #count = 0;
  #onNone: (() => void) | undefined;

  /** Gives the function that ends the call. */
  begin(): () => void {
    this.#count++;
    return () => {
      if (--this.#count === 0) this.#onNone?.();
    };
  }

  /** Gives how many are still unanswered when the wait ends. */
  async drain(waitMs: number): Promise<number> {
    let timer: NodeJS.Timeout | undefined;
    if (this.#count > 0) {
      await new Promise<void>((resolve) => {
        this.#onNone = resolve;
        timer = setTimeout(resolve, waitMs);
      });
    }
    clearTimeout(timer);
    return this.#count;
  }
}
