#!/usr/bin/env node
import { Console } from 'node:console';

// Stdout carries JSON-RPC or one envelope. A stray line from a dependency would break either, so this comes first.
globalThis.console = new Console(process.stderr);

const args = process.argv.slice(2);
if (args.length === 0) {
  const { serveByDefault } = await import('./cli/serve-by-default.js');
  serveByDefault();
} else {
  const { runCli } = await import('./cli/program.js');
  await runCli(args);
}
