/** The one place that speaks to a model. The SDK is an optional peer, so neither its code nor its types are imported. */
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { systemErrorCode } from '../core/errors.js';
import { settingText } from '../core/settings/index.js';
import { describeValue } from '../core/text/quote.js';
import type { Block } from './conversation.js';
import {
  AbortedError,
  AnthropicAuthError,
  BitBadgesBuilderAgentError,
  messageOf,
  PeerDependencyError,
  refusal,
} from './errors.js';
import { unlessAborted } from './hooks.js';

export const SUPPORTED_PROVIDERS = ['anthropic'] as const;
export type ProviderName = (typeof SUPPORTED_PROVIDERS)[number];

const RETRY_DELAYS_MS = [2000, 4000];
const LONGEST_RETRY_DELAY_MS = 60_000;

/** An `Anthropic` client, or anything else with its `messages.create`. */
export interface MessagesClient {
  readonly messages: { create(body: never, options: never): unknown };
}

export interface LLMProviderConfig {
  readonly client?: MessagesClient | undefined;
  readonly apiKey?: string | undefined;
  readonly authToken?: string | undefined;
  readonly baseURL?: string | undefined;
}

export interface CallOptions {
  readonly timeoutMs: number;
  readonly signal?: AbortSignal | undefined;
  /** With it, a passing failure is tried again twice. */
  readonly onRetry?: (reason: string, delayMs: number) => void;
}

export interface Usage {
  readonly inputTokens: number;
  readonly outputTokens: number;
  readonly cacheCreationTokens: number;
  readonly cacheReadTokens: number;
}

export interface Reply {
  readonly content: readonly Block[];
  readonly stopReason: string | undefined;
  readonly usage: Usage;
}

export interface LLMProvider {
  chat(body: object, options: CallOptions): Promise<Reply>;
}

const ApiReply = z.object({
  content: z.array(z.looseObject({ type: z.string() })),
  stop_reason: z.string().nullish(),
  usage: z.record(z.string(), z.unknown()).default({}),
});

export class AnthropicProvider implements LLMProvider {
  readonly name = 'anthropic';
  readonly #config: LLMProviderConfig;
  #client: MessagesClient | undefined;

  /** Throws where there is no credential. */
  constructor(config: LLMProviderConfig = {}) {
    this.#config = config.client ? config : { ...config, ...credentialOf(config) };
  }

  /** Fails where the SDK is not installed. */
  async connect(): Promise<MessagesClient> {
    this.#client ??= await getAnthropicClient(this.#config);
    return this.#client;
  }

  async chat(body: object, { timeoutMs, signal, onRetry }: CallOptions): Promise<Reply> {
    const { messages } = await this.connect();
    // The SDK's own retries would multiply these.
    const options = { signal, timeout: timeoutMs, maxRetries: 0 };
    for (let attempt = 0; ; attempt++) {
      try {
        return replyOf(await unlessAborted(signal, () => messages.create(body as never, options as never)));
      } catch (error) {
        if (signal?.aborted) throw new AbortedError();
        const [failure, delayMs] = [this.#failureOf(error), retryDelayOf(error, attempt)];
        if (!onRetry || delayMs === undefined) throw failure;
        onRetry(failure.message, delayMs);
        await unlessAborted(signal, () => sleep(delayMs, undefined, { signal }));
      }
    }
  }

  /** The cause is not attached: it may hold the request, and so the key. */
  #failureOf(error: unknown): BitBadgesBuilderAgentError {
    if (error instanceof BitBadgesBuilderAgentError) return error;
    const secret = this.#config.apiKey ?? this.#config.authToken;
    const said = (secret ? messageOf(error).replaceAll(secret, '[redacted]') : messageOf(error)).slice(0, 500);
    const { status } = error as ApiError;
    if (status === 401 || status === 403) return new AnthropicAuthError(`status ${status}`);
    return new BitBadgesBuilderAgentError(
      `The call to Anthropic failed: ${said}`,
      'ANTHROPIC_API_ERROR',
      status ?? 502,
    );
  }
}

export class OpenAIProvider {
  constructor() {
    throw unsupported('openai');
  }
}

export function getProvider(name = 'anthropic', config: LLMProviderConfig = {}): AnthropicProvider {
  if (name === 'anthropic') return new AnthropicProvider(config);
  throw unsupported(name);
}

export async function getAnthropicClient(config: LLMProviderConfig = {}): Promise<MessagesClient> {
  if (config.client) return config.client;
  const { apiKey = null, authToken = null } = credentialOf(config);
  const { default: Anthropic } = await import('@anthropic-ai/sdk').catch((error: unknown) => {
    if (!systemErrorCode(error)?.endsWith('MODULE_NOT_FOUND')) throw error;
    throw new PeerDependencyError('The agent needs the Anthropic SDK. Run: npm install @anthropic-ai/sdk');
  });
  // The API takes an OAuth token only with this header, which the SDK adds only for tokens that it fetched itself.
  const defaultHeaders = authToken?.startsWith('sk-ant-oat') ? { 'anthropic-beta': 'oauth-2025-04-20' } : {};
  return new Anthropic({ apiKey, authToken, baseURL: config.baseURL, defaultHeaders });
}

/** Exactly one credential: one that was passed wins over any in the environment. */
function credentialOf({ apiKey, authToken }: LLMProviderConfig): { apiKey?: string; authToken?: string } {
  const { ANTHROPIC_API_KEY, ANTHROPIC_OAUTH_TOKEN, ANTHROPIC_AUTH_TOKEN } = process.env;
  const [key, token] = [settingText(apiKey), settingText(authToken)];
  const chosenKey = token ? key : (key ?? settingText(ANTHROPIC_API_KEY));
  const chosenToken = token ?? settingText(ANTHROPIC_OAUTH_TOKEN) ?? settingText(ANTHROPIC_AUTH_TOKEN);
  if (chosenKey || chosenToken) return { apiKey: chosenKey, authToken: chosenKey ? undefined : chosenToken };
  const ways = 'Pass anthropicKey, anthropicAuthToken or anthropicClient, or set ANTHROPIC_API_KEY.';
  throw new BitBadgesBuilderAgentError(`There is no Anthropic credential. ${ways}`, 'MISSING_ANTHROPIC_CREDS');
}

function unsupported(name: unknown): BitBadgesBuilderAgentError {
  const which = name === 'openai' ? 'The OpenAI provider' : `The provider ${describeValue(name)}`;
  return refusal(
    'INVALID_OPTIONS',
    `${which} is not supported. Use Anthropic, or give exportPrompt's text to another model.`,
  );
}

interface ApiError {
  readonly status?: number;
  readonly headers?: Partial<Headers>;
}

function retryDelayOf(error: unknown, attempt: number): number | undefined {
  const { status, headers } = error as ApiError;
  const isPassing = status
    ? status === 408 || status === 429 || status >= 500
    : /connection|timed? ?out|ECONNRESET|terminated|socket/i.test(`${messageOf(error)} ${systemErrorCode(error)}`);
  const usual = isPassing ? RETRY_DELAYS_MS[attempt] : undefined;
  const asked = Number.parseFloat(headers?.get?.('retry-after') ?? '') * 1000;
  return usual !== undefined && asked >= 0 ? Math.min(asked, LONGEST_RETRY_DELAY_MS) : usual;
}

function replyOf(answer: unknown): Reply {
  const { data } = ApiReply.safeParse(answer);
  if (!data) {
    const message = 'The answer is not that of the Messages API. Check anthropicBaseUrl.';
    throw new BitBadgesBuilderAgentError(message, 'ANTHROPIC_API_ERROR', 502);
  }
  const count = (name: string): number => Number(data.usage[name]) || 0;
  return {
    // The API would refuse a blank block when it came back as history.
    content: data.content.filter(({ type, text }) => type !== 'text' || String(text ?? '').trim() !== ''),
    stopReason: data.stop_reason ?? undefined,
    usage: {
      inputTokens: count('input_tokens'),
      outputTokens: count('output_tokens'),
      cacheCreationTokens: count('cache_creation_input_tokens'),
      cacheReadTokens: count('cache_read_input_tokens'),
    },
  };
}
