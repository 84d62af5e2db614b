import { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import { invalidInput } from '../../../errors.js';
import { readablePath } from '../../../input/files.js';
import { PLAIN_TOKENS } from '../../../ledger/units.js';
import { balanceOf } from '../../../protocol/balances.js';
import { span } from '../../../protocol/ranges.js';
import type { CollectionMetadata, TokenMetadata } from '../../../protocol/schema/index.js';
import { buyTokens } from '../../actions/buy.js';
import { mint } from '../../actions/mint.js';
import { transfer } from '../../actions/transfer.js';
import { atMost, fixed } from '../../parts/approvals.js';
import { collectionParams, createCollection, metadataOf, PLAIN_OWNERSHIP } from '../../parts/collection.js';
import { assertAbsent } from '../../parts/params.js';
import { unmet } from '../../parts/reading.js';
import { defineTemplate } from '../../template.js';
import { issuanceOf } from './issuance.js';
import { issuanceParams, type Stock } from './terms.js';

const { name, description, image, uri } = collectionParams;

const nftParams = z.strictObject({
  kind: z
    .enum(['edition', 'series', 'generative'])
    .optional()
    .describe(
      'edition: copies of one artwork. series: each its own. generative: drawn by code. Default: as the other parameters imply.',
    ),
  supply: field.count.optional().describe('How many tokens there are. Default: as many as tokens lists.'),
  tokens: z
    .array(z.strictObject({ name, description, image, uri }))
    .min(1)
    .max(1000)
    .optional()
    .describe('For a series: [{name, description, image}], from token 1.'),
  tokenUri: z
    .string()
    .trim()
    .optional()
    .describe("In place of tokens: each token's hosted metadata, with {id} for its number."),
  codeFolder: z.string().optional().describe('For a generative collection: the folder with its index.html.'),
  ...issuanceParams,
});

type Params = z.output<typeof nftParams>;
type Kind = NonNullable<Params['kind']>;

export const nftCollection = defineTemplate({
  id: 'nft-collection',
  aliases: ['nft', 'nfts'],
  summary:
    'NFTs as an edition, a series or generative art, with an optional sale, wallet limit, allowlist, royalty and first mint.',
  params: nftParams,
  synonyms: { maxSupply: 'supply', type: 'kind' },
  example: { name: 'Harbour at dusk', kind: 'edition', supply: '100' },
  tags: ['NFTs'],
  conformance: ({ invariants }) =>
    unmet({ 'maxSupplyPerId must be 1, so that each token is unique.': invariants?.maxSupplyPerId === 1n }),
  actions: [mint, buyTokens, transfer],

  async build(params, context) {
    const kind = kindOf(params);
    const supply = supplyOf(params);
    const codeFolder = params.codeFolder && (await readablePath(context, params.codeFolder, 'params.codeFolder'));
    if (kind === 'generative' && !(codeFolder || params.tokens || params.tokenUri)) {
      const message =
        'There is no codeFolder or tokenUri, so every token shows the same metadata until the manager changes it.';
      context.warn({ code: 'generative_without_code', message });
    }
    const { creator, fields, messages, summary } = await issuanceOf(params, stockOf(supply), context);

    const headline = `${{ edition: 'An edition', series: 'A series', generative: 'A generative collection' }[kind]} of ${supply} NFT${supply > 1n ? 's' : ''}.`;
    const metadata = metadataOf(params, { name: 'NFT collection', description: headline });
    const creation = createCollection(creator, metadata, {
      ...fields,
      standards: ['NFTs'],
      validTokenIds: span(1n, supply),
      tokenMetadata: tokenMetadataOf(params, supply, metadata),
      invariants: { ...PLAIN_OWNERSHIP, maxSupplyPerId: 1n },
    });
    return {
      messages: [creation, ...messages],
      summary: `${headline} ${summary}`,
      attachments: { nft: { kind, ...(codeFolder && { codeFolder }) } },
    };
  },
});

function kindOf(params: Params): Kind {
  const { kind = params.codeFolder ? 'generative' : params.tokens || params.tokenUri ? 'series' : 'edition' } = params;
  if (kind !== 'generative')
    assertAbsent(params, ['codeFolder'], `kind is ${kind}.`, 'Set kind to generative, or leave it out.');
  if (kind === 'edition' || params.codeFolder) {
    const cause = params.codeFolder ? 'codeFolder draws the tokens.' : 'kind is edition.';
    assertAbsent(params, ['tokens', 'tokenUri'], cause, 'Set kind to series, or leave it out.');
  }
  if (params.tokens) assertAbsent(params, ['tokenUri'], 'tokens is given too.', 'Give one or the other.');
  return kind;
}

function supplyOf({ supply, tokens }: Params): bigint {
  if (!tokens) {
    if (supply) return supply;
    throw invalidInput('params.supply', 'it is required.', 'Say how many tokens there are.');
  }
  if (!supply || supply === BigInt(tokens.length)) return BigInt(tokens.length);
  throw invalidInput(
    'params.supply',
    `it differs from the ${tokens.length} that tokens lists.`,
    'Leave it out, or list every token.',
  );
}

function tokenMetadataOf(params: Params, supply: bigint, shared: CollectionMetadata): TokenMetadata[] {
  const { tokens, tokenUri } = params;
  if (!tokens) return [{ ...(tokenUri ? { uri: tokenUri, customData: '' } : shared), tokenIds: span(1n, supply) }];
  return tokens.map((token, index) => ({
    ...metadataOf(
      token,
      { name: `${params.name ?? 'Token'} #${index + 1}`, description: '' },
      `params.tokens[${index}]`,
    ),
    tokenIds: span(BigInt(index + 1)),
  }));
}

/** A sale hands out ids in order, one a transfer. */
function stockOf(supply: bigint): Stock {
  return {
    unit: PLAIN_TOKENS,
    supply,
    first: (count) => balanceOf(1n, span(1n, count)),
    rest: (reserved, sale) => ({
      scope: { tokenIds: span(reserved + 1n, supply) },
      criteria: sale
        ? {
            predeterminedBalances: fixed(balanceOf(1n, span(reserved + 1n)), { incrementTokenIdsBy: 1n }),
            maxNumTransfers: {
              ...atMost(supply - reserved, 'sold'),
              perInitiatedByAddressMaxNumTransfers: sale.perWallet,
            },
            ...sale.paying(sale.price),
          }
        : { approvalAmounts: { overallApprovalAmount: 1n, amountTrackerId: 'minted', resetTimeIntervals: {} } },
    }),
  };
}
