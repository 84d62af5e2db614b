// The shortest use of the agent.
//
//   ANTHROPIC_API_KEY=… node examples/zero-config.mjs
import { BitBadgesBuilderAgent } from 'badgesmith/agent';

const agent = new BitBadgesBuilderAgent();
const result = await agent.build('A fungible token called Community Points.');

console.error(result.toString());
console.log(JSON.stringify(result.transaction, null, 2));
