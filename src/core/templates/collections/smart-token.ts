import { z } from 'zod';
import { backingOf } from '../../ledger/paths.js';
import { backingAddress } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { approval, freeTransfer, HOLDERS } from '../parts/approvals.js';
import {
  aliasPath,
  collectionParams,
  createCollection,
  creatorOf,
  metadataOf,
  PLAIN_OWNERSHIP,
  symbol,
} from '../parts/collection.js';
import { denom, flag } from '../parts/params.js';
import { RULES_LOCKED } from '../parts/permissions.js';
import { mints, tokenIdsUpTo, unmet } from '../parts/reading.js';
import { defineTemplate } from '../template.js';

/** A vault asks no more than this, though it is usually tagged as a smart token too. */
export function backedConformance(collection: TokenCollection): string[] {
  const backed = collection.collectionApprovals.filter(({ approvalCriteria }) => approvalCriteria?.allowBackedMinting);
  return unmet({
    'It must have a backed path among its invariants.': backingOf(collection),
    'An approval must allow backed minting.': backed.length > 0,
    'Every approval that allows backed minting must set mustPrioritize.': backed.every(
      (each) => each.approvalCriteria?.mustPrioritize,
    ),
  });
}

function conformance(collection: TokenCollection): string[] {
  const approvals = collection.collectionApprovals;
  const own = unmet({
    ...tokenIdsUpTo(1n, collection),
    'The id of the deposit approval must contain "deposit" or "back".': approvals.some(({ approvalId }) =>
      /deposit|(?<!un)back/i.test(approvalId),
    ),
    'The id of the withdrawal approval must contain "withdraw" or "unback".': approvals.some(({ approvalId }) =>
      /withdraw|unback/i.test(approvalId),
    ),
    'No approval may lead from Mint.': !approvals.some(mints),
    'It must have an alias path, which gives its symbol and decimals.': collection.aliasPaths.length > 0,
  });
  return [...backedConformance(collection), ...own];
}

export const smartToken = defineTemplate({
  id: 'smart-token',
  aliases: ['smart-account'],
  summary: 'A token backed one for one by a coin: anyone deposits, and any holder withdraws. For limits, use vault.',
  params: z.strictObject({
    backingCoin: denom,
    symbol: symbol.optional().describe('Default: v and the coin, as in vUSDC.'),
    tradable: flag('Holders may transfer it and pool it. Default: no.'),
    aiAgentVault: flag('Adds the tag AI Agent Vault, which is for display alone.'),
    allowForcefulTransfers: flag('Leaves off the invariant against seizure, so that edit_draft can add such a rule.'),
    ...collectionParams,
  }),
  example: { name: 'Wrapped USDC', backingCoin: 'USDC', tradable: true },
  tags: ['Smart Token'],
  conformance,

  async build(params, context) {
    const { backingCoin: coin, tradable = false } = params;
    const backing = backingAddress(coin.denom);
    const approvalCriteria = { mustPrioritize: true, allowBackedMinting: true };
    const summary = `A token backed one for one by ${coin.symbol}. Anyone can deposit, and holders can withdraw${tradable ? ' or transfer' : ', but not transfer'} it. These rules can never be changed.`;
    const metadata = metadataOf(params, { name: `${coin.symbol} smart token`, description: summary });
    const message = createCollection(await creatorOf(params, context), metadata, {
      manager: params.manager,
      standards: [
        'Smart Token',
        ...(tradable ? ['Liquidity Pools'] : []),
        ...(params.aiAgentVault ? ['AI Agent Vault'] : []),
      ],
      collectionApprovals: [
        approval('smart-token-deposit', 'Coins go in, for tokens.', {
          fromListId: backing,
          toListId: `!${backing}`,
          approvalCriteria,
        }),
        approval('smart-token-withdraw', 'Tokens go back, for coins.', {
          fromListId: `${HOLDERS}:${backing}`,
          toListId: backing,
          approvalCriteria,
        }),
        ...(tradable ? [freeTransfer('smart-token-transferable')] : []),
      ],
      collectionPermissions: RULES_LOCKED,
      invariants: {
        ...PLAIN_OWNERSHIP,
        cosmosCoinBackedPath: { conversion: { sideA: { amount: 1n, denom: coin.denom }, sideB: balanceOf(1n) } },
        noForcefulPostMintTransfers: !params.allowForcefulTransfers,
        disablePoolCreation: !tradable,
      },
      aliasPathsToAdd: [aliasPath(params.symbol ?? `v${coin.symbol.replace('.', '')}`, coin.decimals, metadata)],
    });
    return { messages: [message], summary };
  },
});
