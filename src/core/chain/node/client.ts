/** CosmJS's clients on our transport, with every failure turned into an error for people. */
import { QueryClient } from '@cosmjs/stargate';
import { Comet38Client } from '@cosmjs/tendermint-rpc';
import { BadgesmithError } from '../../errors.js';
import { quote } from '../../text/quote.js';
import { type Endpoint, nodeHost, rpcClient } from './transport.js';

const LONGEST_LOG = 600;

/** The chain's application refused a query. Its codes are generic, so callers go by the text. */
export class QueryError extends BadgesmithError {
  readonly sdkCode: number;
  readonly log: string;

  constructor(path: string, sdkCode: number, log: string) {
    super('node_error', `The node refused the query ${path}: ${quote(tidyLog(log), 300)}.`, {
      hint: 'Check that BADGESMITH_RPC_URL names a BitBadges node that is in sync.',
    });
    this.sdkCode = sdkCode;
    this.log = tidyLog(log);
  }
}

export interface Answer<Value> {
  readonly value: Value;
  /** The height of the state that answered. */
  readonly height: bigint;
}

export class NodeClient {
  readonly #endpoint: Endpoint;
  readonly #comet: Comet38Client;

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
    this.#comet = Comet38Client.create(rpcClient(endpoint));
  }

  async call<Result>(work: (comet: Comet38Client) => Promise<Result>): Promise<Result> {
    try {
      return await work(this.#comet);
    } catch (cause) {
      if (cause instanceof BadgesmithError && cause.code.startsWith('node_')) throw cause;
      throw new BadgesmithError(
        'node_unreadable',
        `The answer of the node at ${nodeHost(this.#endpoint)} is unreadable.`,
        {
          cause,
          hint: 'Check that BADGESMITH_RPC_URL names a BitBadges node, and that Badgesmith is up to date.',
        },
      );
    }
  }

  query<Value>(path: string, request: Uint8Array, read: (bytes: Uint8Array) => Value): Promise<Answer<Value>> {
    return this.call(async (comet) => {
      const { value, height } = await new QueryClient(comet).queryAbci(path, request).catch((error: unknown) => {
        const [, code, log] =
          /^Query failed with \((\d+)\): (.*)$/s.exec(error instanceof Error ? error.message : '') ?? [];
        throw log === undefined ? error : new QueryError(path, Number(code), log);
      });
      return { value: read(value), height: BigInt(height) };
    });
  }

  /** Undefined where the query fails with a text that means "there is none". */
  async find<Value>(
    path: string,
    request: Uint8Array,
    read: (bytes: Uint8Array) => Value,
    absent: RegExp,
  ): Promise<Value | undefined> {
    try {
      return (await this.query(path, request, read)).value;
    } catch (error) {
      if (error instanceof QueryError && absent.test(error.log)) return undefined;
      throw error;
    }
  }
}

/** What a node says of a service that it does not run, such as every gRPC service when gRPC and REST are off. */
export const NOT_SERVED = /unknown query path/;

/** Without the node's source paths and wrappers. */
export function tidyLog(log: string): string {
  const text = log
    .replace(/rpc error: code = \w+ desc = /g, '')
    .replace(/\s*\[[^[\]\s]*\.go:\d+\]/g, '')
    .replace(/ with gas used: '\d+'.*$/s, '')
    .replace(/\s*stack:\s*goroutine .*$/s, '')
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ');
  return text.length > LONGEST_LOG ? `${text.slice(0, LONGEST_LOG)}…` : text;
}
