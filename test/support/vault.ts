import { connect } from './client.js';

/** Shorthands for one vault, over a connected client of any network. */
export function vaultOn(session, collectionId: string) {
  let keys = 0;
  const move = (amount, more) => ({ collectionId, amount, idempotencyKey: `key-${++keys}`, ...more });
  return {
    collectionId,
    deposit: (amount, more = {}) => session.call('vault_deposit', move(amount, more)),
    withdraw: (amount, more = {}) => session.call('vault_withdraw', move(amount, more)),
    status: (address?: string) => session.data('vault_balance', { collectionId, address }),
  };
}

/** A sandbox whose default account has 1000 USDC. */
export async function fundedSandbox(variables: Record<string, string> = {}) {
  const session = await connect(variables);
  const { address } = await session.data('sandbox', { action: 'fund', amount: '1000', coin: 'USDC' });
  let deployments = 0;
  const deploy = async (input) => {
    const { findings } = await session.data('check', { input });
    const acknowledge = findings.filter(({ severity }) => severity === 'critical').map(({ code }) => code);
    const deployment = await session.data('deploy', { input, acknowledge, idempotencyKey: `deploy-${++deployments}` });
    if (deployment.status !== 'Completed') throw new Error(JSON.stringify(deployment));
    return deployment.collectionId;
  };
  return {
    ...session,
    address,
    deploy,
    advance: (by: string) => session.data('sandbox', { action: 'advance', by }),
    signAs: (name: string) => session.data('sandbox', { action: 'use_account', name }),
    /** Makes a named account, and gives its address. */
    account: async (name: string) =>
      (await session.data('sandbox', { action: 'fund', amount: '1', coin: 'BADGE', address: name })).funded.address,
    usdcOf: async (holder: string) =>
      (await session.data('get_balance', { address: holder })).coins.find(({ symbol }) => symbol === 'USDC')?.amount ??
      '0',
    /** Deploys a vault and deposits 500 USDC. */
    async openVault(params: object) {
      const { draft } = await session.data('build', { template: 'vault', params });
      const vault = vaultOn(session, await deploy(draft));
      const deposit = await vault.deposit('500');
      if (!deposit.ok) throw new Error(deposit.error.message);
      return vault;
    },
  };
}
