const MINUTE_MS = 60_000;
const MAX_CALLERS = 10_000;

/** A bucket for each caller that holds a minute's requests and refills evenly. */
export class RateLimit {
  readonly #buckets = new Map<string, { readonly left: number; readonly at: number }>();

  constructor(
    readonly perMinute: number,
    readonly now: () => number,
  ) {}

  /** Counts a request. Gives 0 if it may pass, and else the seconds to wait. */
  take(caller: string, cost = 1): number {
    const at = this.now();
    const last = this.#buckets.get(caller) ?? { left: this.perMinute, at };
    const left = Math.min(this.perMinute, last.left + (Math.max(0, at - last.at) * this.perMinute) / MINUTE_MS);
    if (left < cost) return Math.ceil(((cost - left) * 60) / this.perMinute);
    // A map keeps the order of insertion, so the caller who has been quiet for longest is forgotten first.
    this.#buckets.delete(caller);
    this.#buckets.set(caller, { left: left - cost, at });
    if (this.#buckets.size > MAX_CALLERS) this.#buckets.delete(this.#buckets.keys().next().value as string);
    return 0;
  }
}
