import type { Services } from '../../src/core/context.js';
import { actorOf } from '../signing/orders.js';
import { testServices } from '../support/client.js';
import type { TestNode } from '../support/node-harness.js';

export const ROOMY_LIMIT = { BADGESMITH_SPEND_LIMIT: '10000 USDC/day, 100 BADGE/day' };

/** A funded account on the node, under a cap that is not in the way. */
export function nodeActor(
  node: TestNode,
  variables: Record<string, string> = {},
  replacements: Partial<Services> = {},
) {
  return actorOf(
    testServices({ ...node.account().variables, ...ROOMY_LIMIT, ...variables }, { now: Date.now, ...replacements }),
  );
}
