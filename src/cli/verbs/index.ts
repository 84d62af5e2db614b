import type { Command } from 'commander';
import { verbs as approveVerbs } from './lists/approve.js';
import { verbs as checkVerbs } from './lists/check.js';
import { verbs as deployVerbs } from './lists/deploy.js';
import { verbs as explainVerbs } from './lists/explain.js';

export interface Verb {
  readonly summary: string;
  load(): Promise<{ configure(command: Command): void }>;
}

export const VERBS: Readonly<Record<string, Verb>> = {
  build: { summary: 'build a collection, an order or a transfer from a template', load: () => import('./build.js') },
  ...checkVerbs,
  ...explainVerbs,
  ...deployVerbs,
  ...approveVerbs,
  simulate: { summary: 'try a transaction or a scenario, changing nothing', load: () => import('./simulate.js') },
  vault: { summary: 'read, fund or spend from a vault', load: () => import('./vault.js') },
  sandbox: { summary: 'fund accounts and move the clock in the sandbox', load: () => import('./sandbox.js') },
  demo: { summary: 'build, deploy and spend from a vault with play money', load: () => import('./demo.js') },
  doctor: { summary: 'check the set-up, and print settings for MCP clients', load: () => import('./doctor.js') },
  serve: { summary: 'serve MCP on stdio, or over HTTP with --http', load: () => import('./serve.js') },
};
