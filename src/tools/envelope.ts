import { z } from 'zod';
import type { Caller, Context, Services } from '../core/context.js';
import { BadgesmithError, type Warning } from '../core/errors.js';
import { createContext } from '../core/services.js';

const MAX_WARNINGS = 20;

export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly path?: string;
}

/** The answer of every tool and verb. `ok` says that the call ran: a failed check is told in `data`. */
export type Envelope<Data = unknown> = { readonly network: string; readonly warnings: readonly Warning[] } & (
  | { readonly ok: true; readonly data: Data; readonly error: null }
  | { readonly ok: false; readonly data: null; readonly error: Failure }
);

/** Failures are left out: they travel as text alone, because older clients check them against this schema too. */
export function envelopeSchema(data: z.ZodType): z.ZodType {
  const warnings = z.array(z.object({ code: z.string(), message: z.string() }));
  return z.object({ ok: z.boolean(), network: z.string(), data, warnings, error: z.null() });
}

/** Runs one call and wraps whatever comes of it. The one exit, so no secret and no stack trace gets past it. */
export async function answer<Data>(
  services: Services,
  caller: Partial<Caller>,
  work: (context: Context) => Promise<Data>,
): Promise<Envelope<Data>> {
  const warnings = new Map<string, Warning>();
  const context = createContext(services, { ...caller, warn: (warning) => warnings.set(warning.message, warning) });
  const { network } = services.settings;
  const outcome = await work(context).then(
    (data) => ({ ok: true, data, error: null }),
    (error: unknown) => ({ ok: false, data: null, error: failureOf(error, services) }),
  );
  const { ok, data, error } = outcome;
  const text = JSON.stringify({ ok, network, data, warnings: fewWarnings([...warnings.values()]), error });
  return JSON.parse(services.redact(text));
}

export function failureOf(error: unknown, { log, randomBytes }: Pick<Services, 'log' | 'randomBytes'>): Failure {
  if (error instanceof BadgesmithError)
    return { code: error.code, message: error.message, hint: error.hint, path: error.path };
  const eventId = Buffer.from(randomBytes(6)).toString('hex');
  log.error('unexpected error', { eventId, stack: error instanceof Error ? error.stack : String(error) });
  return {
    code: 'internal_error',
    message: `Badgesmith met a bug of its own. Its log has the details under the event id ${eventId}.`,
    hint: 'Please report it. If the call moves money, repeat it only with the same idempotencyKey.',
  };
}

function fewWarnings(warnings: readonly Warning[]): readonly Warning[] {
  if (warnings.length <= MAX_WARNINGS) return warnings;
  const more = { code: 'more_warnings', message: `${warnings.length - MAX_WARNINGS} more warnings were left out.` };
  return [...warnings.slice(0, MAX_WARNINGS), more];
}
