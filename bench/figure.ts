/** One measurement, with the budget that it must keep, if it has one. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly atMost?: number;
  readonly atLeast?: number;
  /** The official package's value, measured in the same run. */
  readonly peer?: number;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

/** The median time of several runs, in milliseconds. */
export async function medianMs(runs: number, work: () => unknown): Promise<number> {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return median(times);
}

const [WARM_UP, ROUNDS] = [3, 9];

/** The median time of each job once it is warm. They take turns, so that a busy moment slows all of them alike. */
export async function warmMs(...jobs: (() => unknown)[]): Promise<number[]> {
  const rounds: number[][] = [];
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const times = [];
    for (const job of jobs) times.push(await medianMs(1, job));
    rounds.push(times);
  }
  return jobs.map((_, index) => median(rounds.slice(WARM_UP).map((times) => times[index]!)));
}
