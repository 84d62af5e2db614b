import { DERIVATIONS, type Derivation } from '../signing/derivations.js';
import { readCaps, readPayees } from '../signing/guard/policy.js';
import { asChoice, asText, asUrl, setting } from './define.js';

export const SIGNING_SETTINGS = {
  rpcUrl: setting({
    name: 'BADGESMITH_RPC_URL',
    title: 'Node RPC',
    description: "The node's CometBFT RPC. Default: the network's own.",
    read: asUrl,
  }),
  localChainId: setting({
    name: 'BADGESMITH_LOCAL_CHAIN_ID',
    title: 'Local chain id',
    description: 'The chain id that a node on the local network must have. Default: bitbadges-1.',
    read: asText,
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
  keyDerivation: setting({
    name: 'BADGESMITH_KEY_DERIVATION',
    title: 'Key derivation',
    description:
      "Which of the key's addresses to use: cosmos (the default, as the BitBadges SDK), ethereum (as MetaMask) or cosmos-118 (as CosmJS).",
    read: (text, name): Derivation => asChoice(text ?? 'cosmos', name, Object.keys(DERIVATIONS) as Derivation[]),
  }),
  spendLimit: setting({
    name: 'BADGESMITH_SPEND_LIMIT',
    title: 'Spend limit',
    description:
      'The most that the key may spend, such as "50 USDC/tx, 200 USDC/day". With none, spending off the sandbox needs your approval each time.',
    read: readCaps,
  }),
  payees: setting({
    name: 'BADGESMITH_PAYEES',
    title: 'Allowed payees',
    description: 'The only addresses that the key may pay, separated by commas, or none. Default: anyone.',
    read: readPayees,
  }),
};
