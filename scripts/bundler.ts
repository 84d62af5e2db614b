import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { build, type OutputFile, type Plugin } from 'esbuild';
import { CATALOG } from '../src/tools/catalog.js';
import { licenceNotices } from './licences.js';

const ENTRIES = ['src/main.ts', 'src/index.ts', 'src/agent/index.ts', 'src/agent/internals.ts'];

/** Bundled CommonJS dependencies call `require`, which an ES module lacks. */
const REQUIRE_SHIM =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";

/** Keeps two things off the way to `tools/list`: the tools' code, and zod's messages in languages that nothing selects. */
const quickStart: Plugin = {
  name: 'quick-start',
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]src[\\/]tools[\\/]catalog\.ts$/ }, () => ({
      contents: `export const CATALOG = JSON.parse(${JSON.stringify(JSON.stringify(CATALOG))});`,
    }));
    onLoad({ filter: /[\\/]zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** Bundles the source into `dist`. Each `import()` becomes a chunk, so a run loads only what it uses. */
export async function buildExecutable(): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: ENTRIES,
    outdir: 'dist',
    outbase: 'src',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    minifyWhitespace: true,
    minifySyntax: true,
    external: ['@anthropic-ai/sdk'],
    // write-file-atomic salts its temporary names with this.
    define: { __filename: 'import.meta.url' },
    banner: { js: REQUIRE_SHIM },
    plugins: [quickStart],
    logLevel: 'warning',
    metafile: true,
    write: false,
  });
  await Promise.all(outputFiles.map(writeIfChanged));
  await removeOldChunks(outputFiles);
  await writeFile('dist/THIRD-PARTY-LICENSES.txt', licenceNotices(Object.keys(metafile.inputs)));
}

/** A client may be running the server from `dist`, so a build that changes nothing touches nothing. */
async function writeIfChanged({ path, contents, text }: OutputFile): Promise<void> {
  if (existsSync(path) && (await readFile(path)).equals(contents)) return;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, contents, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}

async function removeOldChunks(current: readonly OutputFile[]): Promise<void> {
  const chunks = (await readdir('dist/chunks')).map((name) => resolve('dist/chunks', name));
  await Promise.all(chunks.filter((chunk) => current.every(({ path }) => path !== chunk)).map((chunk) => rm(chunk)));
}
