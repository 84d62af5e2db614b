// A service's use of the agent: a budget, progress, a conversation kept on disk, and each error handled.
// Run it again with the same session to revise what it built.
//
//   ANTHROPIC_API_KEY=… node examples/hooks-and-store.mjs bb1… my-session "A fungible token called Points."
//   ANTHROPIC_API_KEY=… node examples/hooks-and-store.mjs bb1… my-session "Call it Stars instead."
import {
  AbortedError,
  BitBadgesBuilderAgent,
  BitBadgesBuilderAgentError,
  FileStore,
  QuotaExceededError,
  ValidationFailedError,
} from 'badgesmith/agent';

const TOKEN_BUDGET = 200_000;
const [creatorAddress, sessionId, prompt] = process.argv.slice(2);
const sessionStore = new FileStore({ dir: './agent-sessions' });

try {
  const agent = new BitBadgesBuilderAgent({
    sessionStore,
    hooks: {
      onTokenUsage({ cumulativeTokens }) {
        if (cumulativeTokens > TOKEN_BUDGET) throw new QuotaExceededError(cumulativeTokens, TOKEN_BUDGET);
      },
      onToolCall: ({ name, durationMs }) => console.error(`Ran ${name} in ${durationMs} ms`),
      onCompletion: ({ costUsd }) => console.error(`Spent about $${costUsd.toFixed(4)}`),
    },
  });
  const result = await agent.build(prompt, {
    creatorAddress,
    sessionId,
    mode: (await sessionStore.get(sessionId)) ? 'refine' : 'create',
    abortSignal: AbortSignal.timeout(300_000),
  });
  console.error(result.toString());
  console.log(JSON.stringify(result.transaction, null, 2));
} catch (error) {
  if (error instanceof ValidationFailedError) {
    for (const { path, message, fixHint } of error.errors) console.error(`${path}: ${message} ${fixHint}`);
  } else if (error instanceof AbortedError) {
    console.error(`Gave up after ${error.partialTokens} tokens.`);
  } else if (error instanceof BitBadgesBuilderAgentError) {
    console.error(`${error.code}: ${error.message}`);
  } else {
    throw error;
  }
  process.exitCode = 1;
}
