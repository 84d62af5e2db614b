// A loop of your own, from the agent's unstable parts. This one sends warnings back to the model too, once.
//
//   ANTHROPIC_API_KEY=… node examples/own-loop.mjs bb1…
import {
  assemblePromptParts,
  buildFixPrompt,
  createAgentToolRegistry,
  getAnthropicClient,
  runAgentLoop,
  runValidationGate,
} from 'badgesmith/internals';

const [creatorAddress] = process.argv.slice(2);
const sessionId = 'own-loop';
const client = await getAnthropicClient();
const registry = createAgentToolRegistry({ remove: ['simulate'] });

const { systemPrompt, userMessage } = await assemblePromptParts({
  prompt: 'A fungible token called Community Points.',
  selectedSkills: ['fungible-token'],
  creatorAddress,
});

async function pass(userMessage, existingMessages) {
  const loop = { client, registry, sessionId, creatorAddress, systemPrompt, userMessage, existingMessages };
  const { messages } = await runAgentLoop(loop);
  const transaction = await registry.getTransaction(sessionId);
  return { messages, transaction, gate: await runValidationGate({ transaction, creatorAddress }) };
}

let { messages, transaction, gate } = await pass(userMessage, []);
const faults = [...gate.hardErrors, ...gate.advisoryNotes];
if (faults.length > 0) ({ transaction, gate } = await pass(buildFixPrompt(faults, [], 1, 1), messages));

for (const error of gate.hardErrors) console.error(error);
console.log(JSON.stringify(transaction, null, 2));
process.exitCode = gate.valid ? 0 : 1;
