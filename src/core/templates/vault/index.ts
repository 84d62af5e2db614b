import { balanceOf } from '../../protocol/balances.js';
import { aliasPath, createCollection, creatorOf, metadataOf } from '../parts/collection.js';
import { FROZEN, PERMITTED_FOREVER } from '../parts/permissions.js';
import { defineTemplate } from '../template.js';
import { caveatsOf, summaryOf } from './describe.js';
import { rulesOf } from './rules.js';
import { termsOf, vaultParams } from './terms.js';

export const vault = defineTemplate({
  id: 'vault',
  summary: 'Holds USDC or another coin for an agent, which can spend it only inside limits that the chain enforces.',
  params: vaultParams,
  example: { backingCoin: 'USDC', name: 'Agent budget', dailyWithdrawLimit: '100' },
  recognises: ({ standards, invariants }) =>
    standards.includes('Vault') && invariants?.cosmosCoinBackedPath !== undefined,

  async build(params, context) {
    const creator = await creatorOf(params, context);
    const chain = await context.chain();
    const terms = termsOf(params, creator, await chain.now());
    const { coin, owner, recovery, twoFactor } = terms;
    for (const caveat of caveatsOf(terms)) context.warn(caveat);
    if (twoFactor && !(await chain.read('collection', [twoFactor.collectionId.toString()]))) {
      const message = `There is no collection ${twoFactor.collectionId} on this network, and whoever comes to create it will control this vault's 2FA. Deploy a custom-2fa collection first, and use its id.`;
      context.warn({ code: 'two_factor_collection_missing', message });
    }

    const metadata = metadataOf(params, {
      name: `${coin.symbol} vault`,
      description: `Holds ${coin.symbol} for an agent, under rules that cannot be changed.`,
    });
    const message = createCollection(creator, metadata, {
      ...rulesOf(terms),
      manager: owner ?? params.manager,
      standards: ['Smart Token', 'Vault'],
      // Archiving stops every transfer, so it is the owner's pause.
      collectionPermissions: owner ? { ...FROZEN, canArchiveCollection: [PERMITTED_FOREVER] } : FROZEN,
      invariants: {
        cosmosCoinBackedPath: { conversion: { sideA: { amount: 1n, denom: coin.denom }, sideB: balanceOf(1n) } },
        disablePoolCreation: true,
        noCustomOwnershipTimes: true,
        noForcefulPostMintTransfers: recovery === undefined,
      },
      aliasPathsToAdd: [aliasPath(params.symbol ?? `v${coin.symbol.replace('.', '')}`, coin.decimals, metadata)],
    });
    return { messages: [message], summary: summaryOf(terms) };
  },
});
