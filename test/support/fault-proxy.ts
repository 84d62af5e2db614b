import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export interface RpcCall {
  method: string;
  params: any;
  /** Passes the call to the node, and gives its JSON-RPC answer. */
  forward(): Promise<any>;
}

/** A JSON-RPC answer; an HTTP status; `drop`, which cuts the connection; or `hang`, which never answers. */
export type Fault = (call: RpcCall) => unknown;

const PASS: Fault = ({ forward }) => forward();

/** Stands between Badgesmith and a node's RPC on loopback, until the test ends. */
export async function faultProxy(nodeUrl: string) {
  let fault = PASS;
  const calls: RpcCall[] = [];
  const server = createServer(async (request, response) => {
    let reply: unknown;
    try {
      const body = await text(request);
      const forward = async () =>
        (await fetch(nodeUrl, { method: 'POST', body, headers: { 'content-type': 'application/json' } })).json();
      const call = { ...JSON.parse(body), forward };
      calls.push(call);
      reply = await fault(call);
    } catch {
      reply = 502;
    }
    if (reply === 'drop') response.destroy();
    else if (typeof reply === 'number') response.writeHead(reply).end('<html>No luck</html>');
    else if (reply !== 'hang') response.end(JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    calls,
    /** From now on. With no argument, everything passes again. */
    inject(next: Fault = PASS) {
      fault = next;
    },
    /** Each different transaction that Badgesmith has tried to send, in base64. */
    broadcasts: () => [...new Set<string>(calls.filter(isBroadcast).map(({ params }) => params.tx))],
  };
}

export const isBroadcast = ({ method }: RpcCall) => method.startsWith('broadcast');

/** Applies a fault to broadcasts alone. */
export const onBroadcast =
  (fault: Fault): Fault =>
  (call) =>
    isBroadcast(call) ? fault(call) : call.forward();

/** The node takes the broadcast, and from then on no answer gets back. */
export function silenceAfterBroadcast(silence: 'drop' | 'hang' | number): Fault {
  let silent = false;
  return async (call) => {
    const reply = silent ? undefined : await call.forward();
    silent ||= isBroadcast(call);
    return silent ? silence : reply;
  };
}
