/** How fast check is, warm on a large input and cold on a small one, and how its time grows. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Context } from '../src/core/context.js';
import { asReceived } from '../src/core/ledger/approvals.js';
import { messageToJson } from '../src/core/protocol/codec/write-json.js';
import type { Msg } from '../src/core/protocol/messages.js';
import { span } from '../src/core/protocol/ranges.js';
import { createContext, createServices } from '../src/core/services.js';
import { readSettings } from '../src/core/settings/index.js';
import { findTemplate } from '../src/core/templates/index.js';
import { type Figure, median, warmMs } from './figure.js';

const COLD_RUNS = 9;
/** Without the official package at hand, a third of its least measured time stands in. */
const [WARM_BUDGET_MS, COLD_BUDGET_MS] = [123, 277];
const PEER = process.env.BENCH_PEER && resolve(process.env.BENCH_PEER);

/** The built library, since that is what runs: the loader of this file slows source code down. */
const { checkSubject, readInput }: typeof import('../src/index.js') = await import(pathToFileURL('dist/index.js').href);

async function example(id: string, context: Context): Promise<Msg<'CreateCollection'>> {
  const template = findTemplate(id);
  return (await template.build(template.example, context)).messages[0] as Msg<'CreateCollection'>;
}

/** A shop with one approval a product, every field written out. Without prices, each is a finding with a witness. */
function catalog({ type, value }: Msg<'CreateCollection'>, count: number, priced = true): string {
  const first = asReceived(value.collectionApprovals[0]!, 'collection');
  const { predeterminedBalances: fixed, ...criteria } = first.approvalCriteria!;
  const collectionApprovals = Array.from({ length: count }, (_, index) => {
    const tokenIds = span(BigInt(index + 1));
    const startBalances = fixed!.incrementedBalances!.startBalances.map((balance) => ({ ...balance, tokenIds }));
    const predeterminedBalances = { ...fixed!, incrementedBalances: { ...fixed!.incrementedBalances!, startBalances } };
    const free = { coinTransfers: [], maxNumTransfers: undefined };
    const approvalCriteria = { ...criteria, predeterminedBalances, ...(!priced && free) };
    return { ...first, approvalId: `product-purchase-${index + 1}`, tokenIds, approvalCriteria };
  });
  const validTokenIds = span(1n, BigInt(count));
  const tokenMetadata = [{ ...value.tokenMetadata[0]!, tokenIds: validTokenIds }];
  return JSON.stringify({
    messages: [messageToJson({ type, value: { ...value, validTokenIds, tokenMetadata, collectionApprovals } })],
  });
}

function ours(context: Context, text: string, verdict: string): () => Promise<void> {
  return async () => {
    const report = await checkSubject(context, await readInput(context, text));
    if (report.verdict !== verdict) throw new Error(`Expected ${verdict}: ${JSON.stringify(report).slice(0, 600)}`);
  };
}

/** Its validation and its review are both offline. */
function official(folder: string, text: string): () => void {
  const load = createRequire(join(folder, 'package.json'));
  const { validateTransaction } = load('./dist/cjs/core/validate.js');
  const { reviewCollection } = load('./dist/cjs/core/review.js');
  return () => {
    const transaction = JSON.parse(text);
    validateTransaction(transaction);
    reviewCollection(transaction);
  };
}

/** The executables take turns, so that a busy moment slows both alike. The official check of a file is offline. */
function coldMs(scripts: readonly string[], file: string, home: string): number[] {
  const env = { BADGESMITH_HOME: home, BITBADGES_CONFIG_DIR: home, HOME: home };
  const rounds = Array.from({ length: COLD_RUNS }, () =>
    scripts.map((script) => {
      const start = performance.now();
      const { stdout } = spawnSync(process.execPath, [script, 'check', file], { env, encoding: 'utf8' });
      const ms = performance.now() - start;
      if (!JSON.parse(stdout).ok) throw new Error(`${script} failed: ${stdout}`);
      return ms;
    }),
  );
  return scripts.map((_, index) => median(rounds.map((round) => round[index]!)));
}

function timing(name: string, value: number, peer: number | undefined, budget: number): Figure {
  return { name, value, unit: 'ms', ...(peer === undefined ? { atMost: budget } : { peer, atMost: peer / 3 }) };
}

export async function run(): Promise<Figure[]> {
  const home = mkdtempSync(join(tmpdir(), 'badgesmith-bench-'));
  const context = createContext(createServices(readSettings({ BADGESMITH_HOME: home })));
  try {
    const shop = await example('product-catalog', context);
    const file = join(home, 'vault.json');
    writeFileSync(file, JSON.stringify(messageToJson(await example('vault', context))));
    const peerCli = PEER
      ? [join(PEER, JSON.parse(readFileSync(join(PEER, 'package.json'), 'utf8')).bin.bitbadges)]
      : [];
    const [cold, peerCold] = coldMs([resolve('dist/main.js'), ...peerCli], file, home);
    const race = async (name: string, text: string, verdict: string): Promise<Figure> => {
      const [own, peer] = await warmMs(ours(context, text, verdict), ...(PEER ? [official(PEER, text)] : []));
      return timing(`${name} (${(text.length / 1e6).toFixed(1)} MB of text)`, own!, peer, WARM_BUDGET_MS);
    };
    const figures = [
      await race('Full check of 1,000 approvals', catalog(shop, 1000), 'pass'),
      await race('Full check of 1,000 open mints, with witnesses', catalog(shop, 1000, false), 'fail'),
      timing('Cold command-line check of a vault', cold!, peerCold, COLD_BUDGET_MS),
    ];
    const [few, many] = await warmMs(...[500, 5000].map((count) => ours(context, catalog(shop, count), 'pass')));
    return [
      ...figures,
      { name: 'Time for 5,000 approvals against 500', value: many! / few!, unit: 'times', atMost: 15 },
    ];
  } finally {
    await context.store.close();
    rmSync(home, { recursive: true, force: true });
  }
}
