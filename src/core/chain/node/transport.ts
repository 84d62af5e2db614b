/** JSON-RPC to a node for CosmJS, over the context's `fetch`: bounded in time, and with errors that say what to do. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { RpcClient } from '@cosmjs/tendermint-rpc';
import type { Services } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { exchangeJson } from '../../indexer/api.js';
import { NETWORKS, type NetworkName } from '../../protocol/networks.js';
import { isJsonObject } from '../../text/json.js';
import { quote } from '../../text/quote.js';

const ATTEMPT_MS = 8000;
const RETRY_PAUSES_MS = [200, 800];

type RpcRequest = Parameters<RpcClient['execute']>[0];
type RpcSuccess = Awaited<ReturnType<RpcClient['execute']>>;

export interface Endpoint extends Pick<Services, 'settings' | 'fetch' | 'now'> {
  readonly network: Exclude<NetworkName, 'sandbox'>;
  readonly deadline: number;
}

/** The node understood the request and answered with an error. */
export class RpcError extends BadgesmithError {
  readonly detail: string;

  constructor(detail: string) {
    super('node_error', `The node answered with an error: ${quote(detail, 300)}.`, {
      hint: 'Call again. If it persists, name another node in BADGESMITH_RPC_URL.',
    });
    this.detail = detail;
  }
}

export function rpcClient(endpoint: Endpoint): RpcClient {
  return { execute: (request) => execute(endpoint, request), disconnect: () => {} };
}

/** Its path and password may be secrets, so messages show the host alone. */
export function nodeHost(endpoint: Endpoint): string {
  return urlOf(endpoint).host;
}

async function execute(endpoint: Endpoint, request: RpcRequest): Promise<RpcSuccess> {
  // The outbox must know whether a refusal answers the only copy of a transaction that ever left.
  const pauses = request.method.startsWith('broadcast') ? [] : RETRY_PAUSES_MS;
  for (let attempt = 0; ; attempt++) {
    try {
      return await exchange(endpoint, request);
    } catch (error) {
      const pauseMs = pauses[attempt];
      if (error instanceof RpcError || pauseMs === undefined || endpoint.now() + pauseMs >= endpoint.deadline)
        throw error;
      await sleep(pauseMs);
    }
  }
}

async function exchange(endpoint: Endpoint, request: RpcRequest): Promise<RpcSuccess> {
  const url = urlOf(endpoint);
  if (endpoint.now() >= endpoint.deadline) throw unreachable(endpoint, `${url.host} did not answer in time.`);
  const login = url.username || url.password ? decodeURIComponent(`${url.username}:${url.password}`) : undefined;
  const headers = login ? { authorization: `Basic ${Buffer.from(login).toString('base64')}` } : undefined;
  const { status, body } = await exchangeJson(endpoint, url.origin + url.pathname + url.search, {
    body: request,
    headers,
    timeoutMs: ATTEMPT_MS,
  }).catch((error: unknown) => {
    throw error instanceof BadgesmithError ? unreachable(endpoint, error.message) : error;
  });
  if (status === 429) {
    throw new BadgesmithError('node_rate_limited', `The node at ${url.host} is limiting requests (HTTP 429).`, {
      hint: 'Repeat the same call in a minute, or name another node in BADGESMITH_RPC_URL.',
    });
  }
  if (isJsonObject(body) && body.jsonrpc === '2.0' && status <= 500) {
    if (isJsonObject(body.error)) throw new RpcError(String(body.error.data ?? body.error.message));
    if ('result' in body) return { jsonrpc: '2.0', id: request.id, result: body.result };
  }
  if (status >= 500) throw unreachable(endpoint, `${url.host} answered HTTP ${status}.`);
  throw new BadgesmithError('node_unreadable', `${url.host} answered HTTP ${status}, but not as a node's RPC does.`, {
    hint: "BADGESMITH_RPC_URL must name a node's CometBFT RPC (usually port 26657), not its REST, gRPC or EVM port.",
  });
}

function urlOf({ settings, network }: Endpoint): URL {
  return new URL(settings.rpcUrl ?? NETWORKS[network].rpcUrl);
}

function unreachable({ settings, network }: Endpoint, cause: string): BadgesmithError {
  const defaultHints = {
    local: 'Start the node, or name its RPC in BADGESMITH_RPC_URL.',
    testnet: 'The public testnet has been offline since 2026-04-25. Rehearse in the sandbox: unset BADGESMITH_NETWORK.',
    mainnet: 'Check the connection and repeat the same call, or name another node in BADGESMITH_RPC_URL.',
  };
  const ownHint = 'Check that the node in BADGESMITH_RPC_URL is running, then repeat the same call.';
  const hint = settings.rpcUrl
    ? `${ownHint}${network === 'testnet' ? ` ${defaultHints.testnet}` : ''}`
    : defaultHints[network];
  return new BadgesmithError('node_unreachable', `The ${network} node is unreachable: ${cause}`, { hint });
}
