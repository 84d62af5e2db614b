/** How a public key becomes an address, and which hash a signature covers. */
export type KeyStyle = 'cosmos' | 'ethereum';

/** The ways in which wallets get from one secret to an account. */
export const DERIVATIONS = {
  cosmos: { style: 'cosmos', path: "m/44'/60'/0'/0/0", usedBy: "bitbadgeschaind's keyring and the BitBadges SDK" },
  ethereum: { style: 'ethereum', path: "m/44'/60'/0'/0/0", usedBy: 'MetaMask and other Ethereum wallets' },
  'cosmos-118': { style: 'cosmos', path: "m/44'/118'/0'/0/0", usedBy: 'CosmJS and wallets on the Cosmos Hub path' },
} as const satisfies Record<string, { style: KeyStyle; path: string; usedBy: string }>;

export type Derivation = keyof typeof DERIVATIONS;
