/** What a collection is made of, apart from its rules. */
import { ALIAS_PREFIX, backingOf } from '../../ledger/paths.js';
import { formatBalances, formatTokenIds } from '../../ledger/units.js';
import { wrapperAddress } from '../../protocol/addresses.js';
import { coinOf, USDC_NOBLE } from '../../protocol/coins.js';
import { countPoints, formatIds } from '../../protocol/ranges.js';
import type { AliasPath, TokenCollection, TokenMetadata } from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { contractCheck } from './conditions.js';
import type { Point } from './explanation.js';
import { authorsWords, type Placeholders } from './metadata.js';
import { coinsText } from './payments.js';
import { addressName, plural, present, sentences, some } from './phrases.js';
import { amountText, type Setting } from './scene.js';

const MAX_ITEMS = 5;

/** The first few items as points, and a count of the rest. */
export function fewPoints<Item>(
  items: readonly Item[],
  noun: string,
  point: (item: Item) => Point,
  most = MAX_ITEMS,
): Point[] {
  const rest = items.length - most;
  return present([...items.slice(0, most).map(point), rest > 0 && { text: `Left out: ${rest} more ${noun}.` }]);
}

export function aboutPoints({ collection }: Setting, placeholders: Placeholders): Point[] {
  const { collectionMetadata, validTokenIds, standards, customData, mintEscrowAddress, createdBy, isArchived } =
    collection;
  const ownWords = authorsWords(collectionMetadata, 300, placeholders);
  const tokenMetadata = collection.tokenMetadata.filter((entry) => authorsWords(entry, 300, placeholders) !== ownWords);
  return present<Point>([
    isArchived && { label: 'Archived', text: 'Every transfer is frozen until the manager undoes this.' },
    { label: 'Metadata', text: ownWords ?? 'It has no name or description.' },
    {
      label: 'Token ids',
      text: `${formatIds(validTokenIds.slice(0, 8))} (${plural(countPoints(validTokenIds), 'id')}).`,
    },
    ...tokenMetadataPoints(tokenMetadata, placeholders),
    standards.length > 0 && { label: 'Standards', text: standardsText(standards) },
    customData && { label: 'Custom data', text: `Untrusted text: ${quote(customData, 300)}.` },
    ...pathPoints(collection.aliasPaths, collection.cosmosCoinWrapperPaths, collection),
    mintEscrowAddress && {
      label: 'Escrow',
      text: `${addressName(mintEscrowAddress)} holds the coins that its rules pay out.`,
    },
    createdBy && { label: 'Creator', text: `${addressName(createdBy)}.` },
  ]);
}

export function standardsText(standards: readonly string[]): string {
  return `${some(standards, (tag) => quote(tag)) || 'none'}. These are untrusted claims, which the chain does not check.`;
}

export function tokenMetadataPoints(entries: readonly TokenMetadata[], placeholders: Placeholders): Point[] {
  return fewPoints(entries, 'entries of token metadata', (entry) => ({
    label: `Metadata of ${formatTokenIds(entry.tokenIds)}`,
    text: authorsWords(entry, 120, placeholders) ?? 'None.',
  }));
}

export function pathPoints(
  aliases: readonly AliasPath[],
  wrappers: readonly AliasPath[],
  collection: TokenCollection,
): Point[] {
  const id = collection.collectionId || '<id>';
  const rate = ({ conversion, denomUnits }: AliasPath): string => {
    const units = some(denomUnits, ({ symbol, decimals }) => `${quote(symbol)} with ${plural(decimals, 'decimal')}`);
    const tokens = formatBalances(conversion?.sideB ?? [], { ...collection, aliasPaths: [] });
    return sentences(
      `The rate is ${plural(conversion?.sideA?.amount ?? 0n, 'base unit')} for ${tokens}.`,
      units && `Apps show it as ${units}.`,
    );
  };
  return [
    ...fewPoints(aliases, 'aliases', (path) => ({
      label: 'Alias',
      text: `Pools and payments can name the tokens as the coin ${quote(`${ALIAS_PREFIX}${id}:${path.denom}`)}. ${rate(path)}`,
    })),
    ...fewPoints(wrappers, 'wrappers', (path) => ({
      label: 'Wrapper',
      text: `Tokens sent to ${wrapperAddress(path.denom)} become the bank coin ${quote(`badges:${id}:${path.denom}`)}, which none of these rules binds. ${rate(path)}`,
    })),
  ];
}

/** What the invariants promise for good. */
export function invariantPoints(setting: Setting): Point[] {
  const { invariants, validTokenIds } = setting.collection;
  const cap = invariants?.maxSupplyPerId;
  const texts = present([
    backingText(setting.collection),
    cap && `Supply cap: no more than ${amountText(cap, validTokenIds, setting)} can ever be minted.`,
    invariants?.noForcefulPostMintTransfers && "No rule of the collection can ever override a holder's consent.",
    invariants?.noCustomOwnershipTimes && 'Tokens never expire, and cannot be split by time.',
    invariants?.disablePoolCreation && 'No liquidity pool can be made of these tokens.',
  ]);
  return [
    ...texts.map((text) => ({ text })),
    ...fewPoints(invariants?.evmQueryChallenges ?? [], 'contract checks', (query) => ({
      label: 'After every transfer',
      text: contractCheck(query),
    })),
  ];
}

function backingText(collection: TokenCollection): string | undefined {
  const path = backingOf(collection);
  const coin = path?.conversion?.sideA;
  if (!path || !coin) return undefined;
  const { symbol } = coinOf(coin.denom);
  const [coins, tokens] = [coinsText([coin]), formatBalances(path.conversion?.sideB ?? [], collection)];
  return sentences(
    `Tokens are never minted: they come only from deposits of ${symbol}, ${coins === tokens ? 'one for one' : `at ${coins} for ${tokens}`}.`,
    `The reserve is ${addressName(path.address)}, which all collections backed by ${symbol} share. Coins sent to it directly are lost.`,
    coin.denom === USDC_NOBLE.denom && `${symbol} is the older, deprecated USDC.`,
  );
}
