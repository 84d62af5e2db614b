/** Prints every budget with its measurement. Usage: run.ts [SUITE...]. BENCH_PEER names a copy of the official package. */
import { availableParallelism, cpus } from 'node:os';
import type { Figure } from './figure.js';

const SUITES = ['server', 'ledger', 'sandbox', 'check', 'explain', 'http'];

const shown = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 2 : 0 });
const holds = ({ value, atMost = Infinity, atLeast = -Infinity }: Figure): boolean =>
  value <= atMost && value >= atLeast;

function row(figure: Figure): string {
  const { name, value, unit, atMost, atLeast, peer } = figure;
  const budget = [
    atLeast !== undefined && `at least ${shown(atLeast)}`,
    atMost !== undefined && `at most ${shown(atMost)}`,
  ]
    .filter(Boolean)
    .join(', ');
  const verdict = budget && `${budget}: ${holds(figure) ? 'holds' : '**missed**'}`;
  return `| ${name} | ${shown(value)} ${unit} | ${verdict} | ${peer === undefined ? '' : `${shown(peer)} ${unit}`} |`;
}

const named = process.argv.slice(2);
const unknown = named.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no suite ${unknown}. The suites are ${SUITES.join(', ')}.`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`);
console.log('| Figure | Badgesmith | Budget | Official |\n|---|---|---|---|');
for (const suite of named.length > 0 ? named : SUITES) {
  const figures: Figure[] = await (await import(`./${suite}.js`)).run();
  for (const figure of figures) console.log(row(figure));
  if (!figures.every(holds)) process.exitCode = 1;
}
