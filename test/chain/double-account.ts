import { keyFromHex } from '../../src/core/signing/keys.js';
import { badge, usdc } from '../signing/orders.js';
import { nodeDouble } from '../support/node-double.js';

export const PRIVATE_KEY = '11'.repeat(32);

/** A node double on which one key has 1,000 USDC and 100 BADGE, and the settings that use both. */
export async function fundedDouble(options = {}) {
  const node = await nodeDouble(options);
  node.fund(keyFromHex(PRIVATE_KEY).address, usdc(1000), badge(100));
  return { node, variables: { ...node.variables, BITBADGES_PRIVATE_KEY: PRIVATE_KEY } };
}
