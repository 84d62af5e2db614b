import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { build, type OutputChunk, type Plugin } from 'rolldown';
import { CATALOG } from '../src/tools/catalog.js';
import { licenceNotices } from './licences.js';

const ENTRIES = ['main', 'index', 'agent/index', 'agent/internals'];

/**
 * One chunk a layer, from the bottom up; each takes in what it imports and no earlier one has. Split by `import()`
 * alone, a check would load some eighty files, and spend a quarter of its time finding them.
 */
const LAYERS = {
  zod: /\/node_modules\/zod\//,
  base: /\/src\/core\/(?:errors\.ts|log\.ts|services\.ts|settings\/)/,
  protocol: /\/src\/core\/(?:protocol|text|arguments)\//,
  ledger: /\/src\/core\/ledger\//,
  analysis: /\/src\/core\/(?:input|templates|analysis(?!\/explain|\/preview))\//,
};

const withSlashes = (path: string): string => path.replaceAll('\\', '/');

const inlineCatalog: Plugin = {
  name: 'inline-catalog',
  load: (id) =>
    withSlashes(id).endsWith('/src/tools/catalog.ts')
      ? `export const CATALOG = JSON.parse(${JSON.stringify(JSON.stringify(CATALOG))});`
      : undefined,
};

/** Bundles the source into `dist`. Each `import()` becomes a chunk, so a run loads only what it uses. */
export async function buildExecutable(): Promise<void> {
  const groups = Object.entries(LAYERS).map(([name, paths]) => ({
    name,
    test: (id: string) => paths.test(withSlashes(id)),
  }));
  const { output } = await build({
    input: Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`])),
    platform: 'node',
    resolve: { mainFields: ['module', 'main'] },
    external: ['@anthropic-ai/sdk'],
    // write-file-atomic salts its temporary names with __filename.
    transform: { target: 'node20.19', define: { __filename: 'import.meta.url' } },
    plugins: [inlineCatalog],
    write: false,
    // Names are kept, so that a stack in the log can be read.
    output: { chunkFileNames: 'chunks/[name]-[hash].js', codeSplitting: { groups }, minify: { mangle: false } },
  });
  const chunks = output.filter((file) => file.type === 'chunk');
  await Promise.all(chunks.map(writeIfChanged));
  await removeOldChunks(chunks);
  const sources = chunks.flatMap(({ moduleIds }) => moduleIds.map((id) => withSlashes(relative('.', id))));
  await writeFile('dist/THIRD-PARTY-LICENSES.txt', licenceNotices(sources));
}

/** A client may be running the server from `dist`, so a build that changes nothing touches nothing. */
async function writeIfChanged({ fileName, code }: OutputChunk): Promise<void> {
  const path = join('dist', fileName);
  if (existsSync(path) && (await readFile(path, 'utf8')) === code) return;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
}

async function removeOldChunks(current: readonly OutputChunk[]): Promise<void> {
  const kept = new Set(current.map(({ fileName }) => fileName));
  const old = (await readdir('dist/chunks')).filter((name) => !kept.has(`chunks/${name}`));
  await Promise.all(old.map((name) => rm(join('dist/chunks', name))));
}
