import type { Message } from './conversation.js';
import type { TokenUsage } from './hooks.js';
import { computeCostUsd, type ModelInfo } from './models.js';
import type { Usage } from './provider.js';
import type { ToolCallEvent } from './results.js';

/** What a build has said and spent. It is changed in place, so that it is still right after a failure. */
export class Progress {
  messages: Message[] = [];
  readonly toolCalls: ToolCallEvent[] = [];
  finalText = '';
  rounds = 0;
  /** Input and output, without what the cache wrote or read. */
  totalTokens = 0;
  totalCostUsd = 0;
  cacheCreationTokens = 0;
  cacheReadTokens = 0;

  /** Counts one reply, and says what `onTokenUsage` is to be told. */
  count(usage: Usage, model: ModelInfo): TokenUsage {
    const { inputTokens, outputTokens, cacheCreationTokens, cacheReadTokens } = usage;
    this.totalTokens += inputTokens + outputTokens;
    this.cacheCreationTokens += cacheCreationTokens;
    this.cacheReadTokens += cacheReadTokens;
    this.totalCostUsd += computeCostUsd(inputTokens, outputTokens, model, cacheCreationTokens, cacheReadTokens);
    return {
      ...usage,
      round: this.rounds++,
      cumulativeTokens: this.totalTokens,
      cumulativeCacheCreationTokens: this.cacheCreationTokens,
      cumulativeCacheReadTokens: this.cacheReadTokens,
      cumulativeCostUsd: this.totalCostUsd,
      model: model.id,
    };
  }
}
