import { writeFileSync } from 'node:fs';
import { SimulateResponse } from 'cosmjs-types/cosmos/tx/v1beta1/service';
import { describe, test } from 'vitest';
import { visitNode } from '../chain/recorded-session.js';
import { testServices } from '../support/client.js';
import { faultProxy } from '../support/fault-proxy.js';
import { hasNode, useNode } from '../support/node-harness.js';

/** Without events, which the client does not read, and without the folder in which the node was built. */
function trimmed(reply, params) {
  const { result, ...rest } = JSON.parse(JSON.stringify(reply).replace(/\[\/\S*\/(\w+\.go:\d+)\]/g, '[/src/$1]'));
  if (result?.tx_result) result.tx_result.events = [];
  if (params?.path?.endsWith('Simulate') && result.response.value) {
    const { gasInfo } = SimulateResponse.decode(Buffer.from(result.response.value, 'base64'));
    result.response.value = Buffer.from(SimulateResponse.encode({ gasInfo }).finish()).toString('base64');
  }
  return { ...rest, id: 0, result };
}

describe.skipIf(!hasNode)('the recorded visit (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();

  test('still holds on a real node; RECORD_EXCHANGES=1 records it again', async () => {
    const proxy = await faultProxy(node.rpcUrl);
    const exchanges = new Map<string, object>();
    let state = 0;
    proxy.inject(async ({ method, params, forward }) => {
      const reply = await forward();
      // Only the latest answer to each question between two broadcasts is kept.
      const key = JSON.stringify([state, method, params]);
      exchanges.set(key, { method, params, reply: trimmed(reply, params) });
      if (method === 'broadcast_tx_sync') state++;
      return reply;
    });
    await visitNode(
      testServices({
        ...node.account().variables,
        BADGESMITH_RPC_URL: proxy.url,
        BADGESMITH_SPEND_LIMIT: '100 USDC/day',
      }),
    );
    if (!process.env.RECORD_EXCHANGES) return;
    const lines = [...exchanges.values()].map((exchange) => JSON.stringify(exchange));
    writeFileSync(new URL('../chain/fixtures/node-exchanges.json', import.meta.url), `[\n${lines.join(',\n')}\n]\n`);
  });
});
