import type { Command } from 'commander';

interface Verb {
  readonly summary: string;
  load(): Promise<{ configure(command: Command): void }>;
}

export const VERBS: Readonly<Record<string, Verb>> = {
  demo: { summary: 'build, deploy and spend from a vault with play money', load: () => import('./demo.js') },
  doctor: { summary: 'check the set-up, and print settings for MCP clients', load: () => import('./doctor.js') },
  build: { summary: 'build a collection, an order or a transfer from a template', load: () => import('./build.js') },
  check: { summary: 'find what the chain would refuse, and what is dangerous', load: () => import('./check.js') },
  explain: {
    summary: 'say in plain English what a transaction or collection does',
    load: () => import('./explain.js'),
  },
  simulate: { summary: 'try a transaction or a scenario, changing nothing', load: () => import('./simulate.js') },
  preview: { summary: 'draw a transaction or collection as a web page', load: () => import('./preview.js') },
  deploy: { summary: 'sign and send a transaction, once', load: () => import('./deploy.js') },
  burner: { summary: 'list, resume, sweep and forget throwaway keys', load: () => import('./burner.js') },
  vault: { summary: 'read, fund or spend from a vault', load: () => import('./vault.js') },
  approve: { summary: "approve spending that waits for a person's consent", load: () => import('./approve.js') },
  sandbox: { summary: 'fund accounts and move the clock in the sandbox', load: () => import('./sandbox.js') },
  serve: { summary: 'serve MCP on stdio, or over HTTP with --http', load: () => import('./serve.js') },
};
