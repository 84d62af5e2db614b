import { asText, asUrl, setting } from './define.js';

export const SIGNING_SETTINGS = {
  rpcUrl: setting({
    name: 'BADGESMITH_RPC_URL',
    title: 'Node RPC',
    description: "The node's CometBFT RPC. Default: the network's own.",
    read: asUrl,
  }),
  mnemonic: setting({
    name: 'BITBADGES_MNEMONIC',
    title: 'Mnemonic',
    description: "The agent's key, as its recovery words. The sandbox makes its own key when none is set.",
    secret: true,
    read: asText,
  }),
  privateKey: setting({
    name: 'BITBADGES_PRIVATE_KEY',
    title: 'Private key',
    description: "The agent's key, as 64 hex digits, in place of a mnemonic.",
    secret: true,
    read: asText,
  }),
};
