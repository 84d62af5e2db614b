import { describe } from 'vitest';
import { chainContract } from '../chain/contract.js';
import { hasNode, useNode } from '../support/node-harness.js';
import { nodeActor } from './actors.js';

describe.skipIf(!hasNode)('a real node keeps the contract of a chain (needs BITBADGES_NODE_BIN)', () => {
  const node = useNode();
  chainContract(() => nodeActor(node));
});
