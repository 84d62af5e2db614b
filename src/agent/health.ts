import { z } from 'zod';
import { callApi } from '../core/indexer/api.js';
import type { Config } from './config.js';
import { messageOf } from './errors.js';
import type { HealthReport } from './results.js';
import { Workspace } from './workspace.js';

const TIMEOUT_MS = 15_000;

/** Asks the model for one token, and the hosted API for its status where one is configured. It never throws. */
export async function checkHealth({ provider, model, hosted, anthropicTimeoutMs }: Config): Promise<HealthReport> {
  const context = new Workspace(hosted, undefined).context();
  const outcomeOf = (call: Promise<unknown>): Promise<{ ok: boolean; error?: string }> =>
    call.then(
      () => ({ ok: true }),
      (error: unknown) => ({ ok: false, error: context.redact(messageOf(error)) }),
    );
  const greeting = { model: model.id, max_tokens: 1, messages: [{ role: 'user', content: 'Hello' }] };
  const configured = hosted.settings.apiUrl !== undefined;
  const [anthropic, api] = await Promise.all([
    outcomeOf(provider.chat(greeting, { timeoutMs: Math.min(TIMEOUT_MS, anthropicTimeoutMs) })),
    configured ? outcomeOf(callApi(context, { path: '/status', timeoutMs: TIMEOUT_MS }, z.object({}))) : { ok: false },
  ]);
  return { anthropic: { ...anthropic, model: model.id }, bitbadgesApi: { ...api, configured } };
}
