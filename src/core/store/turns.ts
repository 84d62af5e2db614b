import { BadgesmithError } from '../errors.js';

export const DEFAULT_LOCK_WAIT_MS = 30_000;

export function busy(): BadgesmithError {
  return new BadgesmithError('busy', 'Other work on the same account or record has not finished yet.', {
    hint: 'Repeat the same call in a moment.',
  });
}

/** First come, first served within one process, so that only one waiter a process contends for a shared lock. */
export class Turns {
  readonly #last = new Map<string, Promise<unknown>>();

  async take<T>(name: string, waitMs: number, work: () => Promise<T>): Promise<T> {
    const before = this.#last.get(name);
    const result = (before ? waitFor(before, waitMs) : Promise.resolve()).then(work);
    const done = Promise.allSettled([before, result]).then(() => {
      if (this.#last.get(name) === done) this.#last.delete(name);
    });
    this.#last.set(name, done);
    return result;
  }
}

function waitFor(turn: Promise<unknown>, waitMs: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(busy()), waitMs);
    void turn.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
