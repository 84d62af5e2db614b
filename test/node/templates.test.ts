import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/core/input/read-input.js';
import { runnableDraft } from '../../src/core/input/subject.js';
import { createMessage, signerOf } from '../../src/core/protocol/messages.js';
import { answerRequest, openRequests } from '../../src/core/signing/approvals.js';
import { nodeVerdict } from '../../src/core/signing/outbox.js';
import { connect } from '../support/client.js';
import { hasNode, useNode } from '../support/node-harness.js';
import { LIVES } from '../templates/lives/index.js';
import { type Stage, worldOn } from '../templates/world.js';

/** Off the sandbox, spending waits for the account's owner, whom the test plays. */
async function approving(variables: Record<string, string>) {
  const connection = await connect(variables, { now: Date.now });
  const data = async (tool: string, args = {}) => {
    const first = await connection.data(tool, args);
    if (!first.needsApproval) return first;
    for (const { id } of await openRequests(connection.services)) await answerRequest(connection.services, id, true);
    return connection.data(tool, args);
  };
  return { ...connection, data };
}

describe.skipIf(!hasNode)('on a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();
  const accounts = new Map<string, ReturnType<typeof node.account>>();

  function stage(): Stage {
    const connections = new Map<string, Awaited<ReturnType<typeof connect>>>();
    const as = async (role: string) => {
      if (!accounts.has(role)) accounts.set(role, node.account());
      const { variables } = accounts.get(role)!;
      if (!connections.has(role)) connections.set(role, await approving(variables));
      return connections.get(role)!;
    };
    return {
      as,
      periodMs: 25_000,
      // A node judges by the time of its last block, which trails the wall clock.
      waitUntil: (time) => sleep(Math.max(0, time + 3000 - Date.now())),
      /** A deploy stops at our own rehearsal, so the node is asked too, beside a transaction that it must take. */
      async confirmRefusal({ context }, input) {
        const { messages } = runnableDraft(await readInput(context(), input));
        const signer = signerOf(messages[0]!);
        const harmless = createMessage('Send', {
          fromAddress: signer,
          toAddress: signer,
          amount: [{ denom: 'ubadge', amount: 1n }],
        });
        expect((await nodeVerdict(context(), [harmless]))?.gasUsed).toBeGreaterThan(0n);
        expect(await nodeVerdict(context(), messages)).toHaveProperty('error');
      },
    };
  }

  for (const [story, live] of LIVES) it(story, async () => live(await worldOn(stage())));
});
