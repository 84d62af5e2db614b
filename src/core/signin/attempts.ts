/** A sign-in from its start to its one verification, kept under its `state`. */
import { z } from 'zod';
import type { Services } from '../context.js';
import { formatTime } from '../protocol/time.js';
import { DAY_MS, definePassingRecords } from './passing-records.js';
import type { Realm } from './realm.js';
import { FLOWS } from './requests.js';
import { Requirements } from './requirements.js';

const Attempt = z.object({
  tenant: z.string(),
  flow: z.enum(FLOWS),
  expiresAt: z.number(),
  requirements: Requirements,
  issuedAtTimeWindowMs: z.number().optional(),
  scopes: z.array(z.string()),
  redirectUri: z.string().optional(),
  codeVerifier: z.string().optional(),
  /** Of the message flow: the site that the message must name. */
  domain: z.string().optional(),
  /** What the browser brought to the callback. */
  returned: z.object({ code: z.string().optional(), error: z.string().optional() }).optional(),
  used: z.boolean().optional(),
});
export type Attempt = z.infer<typeof Attempt>;

/** An attempt that can still go on, or why there is none. */
export type Standing =
  | { readonly attempt: Attempt; readonly problem?: undefined }
  | { readonly attempt?: undefined; readonly problem: 'unknown' | 'used' | 'expired'; readonly detail: string };

/** Kept by realm and not by tenant, because the callback arrives with no token. */
const records = definePassingRecords('signin-states', Attempt);

export class Attempts {
  readonly #records: ReturnType<typeof records>;
  readonly #now: number;
  readonly #tenant: string | undefined;

  /** With a tenant, the attempts of all others do not exist. */
  constructor(services: Services, realm: Realm, tenant?: string) {
    this.#records = records(services, realm);
    this.#now = realm.now;
    this.#tenant = tenant;
  }

  async standing(state: string): Promise<Standing> {
    const attempt = await this.#records.get(state);
    if (!attempt || (this.#tenant !== undefined && attempt.tenant !== this.#tenant)) {
      return {
        problem: 'unknown',
        detail: 'This state is unknown: no such sign-in was started here, on this network.',
      };
    }
    if (attempt.used) return { problem: 'used', detail: 'This state was already used, and each works once.' };
    if (this.#now < attempt.expiresAt) return { attempt };
    return { problem: 'expired', detail: `This state expired at ${formatTime(BigInt(attempt.expiresAt))}.` };
  }

  /** Runs `work` while nobody else, on any replica, can change the attempt. */
  hold<T>(state: string, work: (standing: Standing) => Promise<T>): Promise<T> {
    return this.#records.withLock(state, async () => work(await this.standing(state)));
  }

  /** It outlives its expiry by a day, so that a late caller is told what happened. */
  save(state: string, attempt: Attempt): Promise<void> {
    return this.#records.put(state, attempt, attempt.expiresAt - this.#now + DAY_MS);
  }

  useUp(state: string, { codeVerifier: _verifier, returned: _code, ...attempt }: Attempt): Promise<void> {
    return this.save(state, { ...attempt, used: true });
  }
}
