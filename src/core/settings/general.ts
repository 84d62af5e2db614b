import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { NETWORK_NAMES, type NetworkName } from '../protocol/networks.js';
import { asChoice, asList, asSwitch, asText, asUrl, setting } from './define.js';

export const DEFAULT_TOOLSETS = ['build', 'analysis', 'query', 'deploy', 'vault', 'signin', 'sandbox'] as const;
export const TOOLSETS = [...DEFAULT_TOOLSETS, 'indexer', 'legacy'] as const;
export type Toolset = (typeof TOOLSETS)[number];

/** Clients pass settings without a shell, so `~` arrives unexpanded. */
export function absolutePath(path: string): string {
  return /^~(?:$|[\\/])/.test(path) ? join(homedir(), path.slice(1)) : resolve(path);
}

function readToolsets(text: string | undefined, name: string): readonly Toolset[] {
  return asList(text ?? 'default').flatMap((item) => {
    const choice = asChoice(item, name, [...TOOLSETS, 'default', 'all']);
    if (choice === 'all') return TOOLSETS;
    return choice === 'default' ? DEFAULT_TOOLSETS : [choice];
  });
}

export const GENERAL_SETTINGS = {
  home: setting({
    name: 'BADGESMITH_HOME',
    title: 'Data folder',
    description: 'Where drafts, deployments, sent transactions and the sandbox are kept. Default: ~/.badgesmith.',
    read: (text) => absolutePath(text ?? '~/.badgesmith'),
  }),
  network: setting({
    name: 'BADGESMITH_NETWORK',
    title: 'Network',
    description: 'sandbox (the default: offline, play money), local, testnet or mainnet.',
    read: (text, name): NetworkName => asChoice(text ?? 'sandbox', name, NETWORK_NAMES),
  }),
  toolsets: setting({
    name: 'BADGESMITH_TOOLSETS',
    title: 'Toolsets',
    description: `Which tools are listed, separated by commas: ${TOOLSETS.join(', ')}, default or all. The default leaves out indexer and legacy.`,
    read: readToolsets,
  }),
  readOnly: setting({
    name: 'BADGESMITH_READ_ONLY',
    title: 'Read-only',
    description: 'When true, no tool or verb signs, sends or publishes anything, whatever the toolsets say.',
    read: asSwitch,
  }),
  apiKey: setting({
    name: 'BITBADGES_API_KEY',
    title: 'BitBadges API key',
    description: 'For the hosted services: search, claims and sign-in. Never needed for what a node can answer.',
    secret: true,
    read: asText,
  }),
  apiUrl: setting({
    name: 'BITBADGES_API_URL',
    title: 'BitBadges API',
    description: "The hosted API, with or without /api/v0. Default: the network's own.",
    read: asUrl,
  }),
  frontendUrl: setting({
    name: 'BITBADGES_FRONTEND_URL',
    title: 'BitBadges site',
    description: "The site for browser signing, shared previews and sign-in. Default: the network's own.",
    read: asUrl,
  }),
};
