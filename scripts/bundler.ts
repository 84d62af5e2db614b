import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { build } from 'esbuild';

const ENTRIES = ['src/main.ts', 'src/index.ts', 'src/agent/index.ts', 'src/agent/internals.ts'];

/** Bundled CommonJS dependencies call `require`, which an ES module lacks. */
const REQUIRE_SHIM =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);";

/** Bundles the source into `dist`. Each `import()` becomes a chunk, so a run loads only what it uses. */
export async function buildExecutable(): Promise<void> {
  await rm('dist', { recursive: true, force: true });
  await build({
    entryPoints: ENTRIES.filter((entry) => existsSync(entry)),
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
    loader: { '.md': 'text' },
    // write-file-atomic salts its temporary names with this.
    define: { __filename: 'import.meta.url' },
    banner: { js: REQUIRE_SHIM },
    logLevel: 'warning',
  });
}
