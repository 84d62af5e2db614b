export type ModelName = 'haiku' | 'sonnet' | 'opus';

export interface ModelInfo {
  readonly id: string;
  /** In US dollars for a million tokens. */
  readonly inputPerMTok: number;
  readonly outputPerMTok: number;
}

export const MODELS: Readonly<Record<ModelName, ModelInfo>> = {
  haiku: { id: 'claude-haiku-4-5-20251001', inputPerMTok: 1, outputPerMTok: 5 },
  sonnet: { id: 'claude-sonnet-4-6', inputPerMTok: 3, outputPerMTok: 15 },
  opus: { id: 'claude-opus-4-7', inputPerMTok: 5, outputPerMTok: 25 },
};

/** Against the price of input. */
const CACHE_WRITE_RATE = 1.25;
const CACHE_READ_RATE = 0.1;

/** An unknown id is passed on and priced as the dearest, so that a budget errs on the safe side. */
export function resolveModel(name: string = 'sonnet'): ModelInfo {
  const known = Object.entries(MODELS).find(([short, { id }]) => name === short || name === id);
  return known?.[1] ?? { ...MODELS.opus, id: name };
}

export function computeCostUsd(
  inputTokens: number,
  outputTokens: number,
  { inputPerMTok, outputPerMTok }: ModelInfo,
  cacheCreationTokens = 0,
  cacheReadTokens = 0,
): number {
  const input = inputTokens + cacheCreationTokens * CACHE_WRITE_RATE + cacheReadTokens * CACHE_READ_RATE;
  return (input * inputPerMTok + outputTokens * outputPerMTok) / 1e6;
}
