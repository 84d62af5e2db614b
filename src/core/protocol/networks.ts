export const NETWORK_NAMES = ['sandbox', 'local', 'testnet', 'mainnet'] as const;
export type NetworkName = (typeof NETWORK_NAMES)[number];

/** No real chain has this id, so nothing signed for the sandbox is good elsewhere. */
export const SANDBOX_CHAIN_ID = 'badgesmith-sandbox';

export interface NetworkDefaults {
  readonly chainId: string;
  readonly evmChainId: number;
  readonly rpcUrl: string;
  readonly apiUrl: string;
  readonly frontendUrl: string;
}

export const NETWORKS: Readonly<Record<Exclude<NetworkName, 'sandbox'>, NetworkDefaults>> = {
  local: {
    chainId: 'bitbadges-1',
    evmChainId: 90123,
    rpcUrl: 'http://localhost:26657',
    apiUrl: 'http://localhost:3001',
    frontendUrl: 'http://localhost:3000',
  },
  testnet: {
    chainId: 'bitbadges-2',
    evmChainId: 50025,
    rpcUrl: 'https://rpc-testnet.bitbadges.io:443',
    apiUrl: 'https://api.bitbadges.io/testnet',
    frontendUrl: 'https://testnet.bitbadges.io',
  },
  mainnet: {
    chainId: 'bitbadges-1',
    evmChainId: 50024,
    rpcUrl: 'https://rpc.bitbadges.io:443',
    apiUrl: 'https://api.bitbadges.io',
    frontendUrl: 'https://bitbadges.io',
  },
};
