import { describe, expect, it } from 'vitest';
import { messageFromJson } from '../../src/core/protocol/codec/read-message.js';
import { messageToJson } from '../../src/core/protocol/codec/write-json.js';
import { signerOf } from '../../src/core/protocol/messages.js';
import { sendOnce } from '../../src/core/signing/outbox.js';
import { openScenario } from '../../src/core/simulation/saved-scenarios.js';
import { checker, DEPOSIT, exit, limit, message, summary, vault } from '../check/support.js';
import { nodeActor } from '../node/actors.js';
import { orderOf } from '../signing/orders.js';
import { hasNode, useNode } from '../support/node-harness.js';

describe.skipIf(!hasNode)('check and a real node (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();

  it('gives a witness that the node accepts step for step, and then reviews the live collection', async () => {
    const offline = await checker();
    const [{ witness }] = (await offline.check(vault([exit(limit('perInitiatedByAddressApprovalAmount'))]))).findings;
    const messages = (await openScenario(offline.context(), witness)).steps.flatMap((step) => step.messages);

    // Nobody has the keys of a witness's addresses, so funded accounts take their parts.
    const cast = new Map();
    for (const signer of new Set(messages.map(signerOf)))
      cast.set(signer, await nodeActor(node, { BADGESMITH_SPEND_LIMIT: '' }));
    for (const [index, msg] of messages.entries()) {
      const json = JSON.stringify(messageToJson(msg)).replace(/bb1\w+/g, (named) => cast.get(named)?.address ?? named);
      const signer = cast.get(signerOf(msg)).context({ ask: async () => 'accepted' });
      const order = orderOf(`step ${index}`, [messageFromJson(JSON.parse(json), '')]);
      expect((await sendOnce(signer, order)).status).toBe('confirmed');
    }

    const { check } = await checker(node.variables, { now: Date.now });
    expect(summary(await check('1'))).toEqual(['critical limit_second_address!']);
    const creator = cast.get(signerOf(messages[0]!)).address;
    const lift = {
      creator,
      collectionId: '1',
      updateCollectionApprovals: true,
      collectionApprovals: [DEPOSIT, exit()],
    };
    expect(summary(await check(message('UpdateCollection', lift)))).toContain('critical refused_now');
  }, 180_000);
});
