/** Makes the `.mcpb` file that Claude Desktop installs with one click. Usage: pack-bundle.ts [OUTPUT] */
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { packExtension } from '@anthropic-ai/mcpb';
import { VERSION } from '../src/version.js';

const staging = mkdtempSync(join(tmpdir(), 'badgesmith-bundle-'));
try {
  for (const path of ['manifest.json', 'LICENSE', 'dist']) {
    cpSync(path, join(staging, path), { recursive: true, filter: (source) => source !== join('dist', 'types') });
  }
  writeFileSync(
    join(staging, 'package.json'),
    JSON.stringify({ name: 'badgesmith', version: VERSION, type: 'module' }),
  );
  const outputPath = resolve(process.argv[2] ?? `badgesmith-${VERSION}.mcpb`);
  if (await packExtension({ extensionPath: staging, outputPath, silent: true })) console.log(outputPath);
  else throw new Error('mcpb could not pack the bundle. `npx mcpb validate manifest.json` says why.');
} finally {
  rmSync(staging, { recursive: true, force: true });
}
