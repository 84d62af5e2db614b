/** Decides an ownership requirement. All of it is arithmetic on ranges, so "every id" costs no more than one. */
import { requireCollection } from '../../chain/collections.js';
import { StateCopy } from '../../chain/state-copy.js';
import type { Context } from '../../context.js';
import { readHolder } from '../../ledger/holders.js';
import { formatTokenIds } from '../../ledger/units.js';
import { type Balances, balanceOf, combineBalances } from '../../protocol/balances.js';
import { countPoints, mergeRanges, type Ranges, smaller, span, subtractRanges } from '../../protocol/ranges.js';
import type { TokenCollection, UintRange } from '../../protocol/schema/index.js';
import { type Amounts, describeAmounts } from './amounts.js';
import { type Asset, type AssetGroup, assetsOf, type Condition } from './read.js';

/** What one address holds of the collections that a requirement names. */
export interface Holdings {
  readonly network: string;
  readonly time: bigint;
  readonly collections: ReadonlyMap<bigint, Holding>;
}

interface Holding {
  readonly collection: TokenCollection;
  readonly balances: Balances;
}

/** An asset, with its amounts in base units and those of its ids that meet them. */
interface Examined extends Omit<Asset, 'amountsIn'> {
  readonly amounts: Amounts;
  readonly passing: Ranges;
}

/** Token ids by collection. */
export type Tokens = ReadonlyMap<bigint, Ranges>;

export interface Judgement {
  readonly met: boolean;
  readonly detail: string;
  /** The held tokens on which a pass rests. */
  readonly tokens: Tokens;
}

const NO_TOKENS: Tokens = new Map();
const MAX_SHOWN = 5;

/** A collection that does not exist is an error, or "must not own" would pass on a mistyped id. */
export async function readHoldings(context: Context, address: string, condition: Condition): Promise<Holdings> {
  const chain = await context.chain();
  const ids = [...new Set(assetsOf(condition).map((asset) => asset.collectionId))];
  const read = async (id: bigint): Promise<[bigint, Holding]> => {
    const collection = await requireCollection(context, id);
    const { balances } = await new StateCopy(chain).run((state) => readHolder(state, collection, address));
    return [id, { collection, balances }];
  };
  const collections = new Map(await Promise.all(ids.map(read)));
  return { network: context.settings.network, time: await chain.now(), collections };
}

/** `spent` tokens count towards nothing that must be held. */
export function judgeOwnership(condition: Condition, holdings: Holdings, spent: Tokens = NO_TOKENS): Judgement {
  const judgement = judge(condition, holdings, spent);
  return { ...judgement, detail: `On ${holdings.network}, the address ${judgement.detail}.` };
}

export function joinTokens(sets: readonly Tokens[]): Tokens {
  const joined = new Map<bigint, Ranges>();
  for (const [id, ranges] of sets.flatMap((tokens) => [...tokens])) {
    if (ranges.length > 0) joined.set(id, mergeRanges([...(joined.get(id) ?? []), ...ranges]));
  }
  return joined;
}

export function describeTokens(tokens: Tokens): string {
  const parts = [...tokens].map(([id, ranges]) => `${formatTokenIds(ranges)} of collection ${id}`);
  return few(parts, ' and ');
}

function judge(condition: Condition, holdings: Holdings, spent: Tokens): Judgement {
  if (condition.kind === 'assets') return judgeGroup(condition, holdings, spent);
  const parts = condition.parts.map((part) => judge(part, holdings, spent));
  const met = condition.kind === 'and' ? parts.every((part) => part.met) : parts.some((part) => part.met);
  const deciding = parts.filter((part) => part.met === met).slice(0, met && condition.kind === 'or' ? 1 : undefined);
  const details = deciding.map((part) => part.detail);
  return { met, detail: few(details, ', and '), tokens: joinTokens(deciding.map((part) => part.tokens)) };
}

function judgeGroup({ assets, matches }: AssetGroup, holdings: Holdings, spent: Tokens): Judgement {
  const examined = assets.map((asset) => examine(asset, holdings, spent));
  const tokensOf = (some: readonly Examined[]): Tokens =>
    joinTokens(some.map(({ collectionId, passing }) => new Map([[collectionId, passing]])));
  const held = tokensOf(examined.filter(({ amounts }) => amounts.start > 0n));
  const holds = (met: boolean, some: readonly Examined[], which: 'each' | 'any'): string =>
    `${met ? 'holds' : 'does not hold'} ${few(
      some.map((asset) => describe(asset, which)),
      which === 'each' ? ' and ' : ' or ',
    )}`;

  if (matches === undefined) {
    const lacking = examined
      .map((asset) => ({ ...asset, tokenIds: subtractRanges(asset.tokenIds, asset.passing) }))
      .filter(({ tokenIds }) => tokenIds.length > 0);
    const met = lacking.length === 0;
    return { met, detail: holds(met, met ? examined : lacking, 'each'), tokens: held };
  }
  // An id that two assets name counts once.
  const count = [...tokensOf(examined).values()].reduce((sum, ids) => sum + countPoints(ids), 0n);
  const met = count >= matches;
  const tally = matches > 1n ? ` for ${matches} different ids (it does for ${count})` : '';
  return { met, detail: holds(met, examined, 'any') + tally, tokens: firstTokens(held, matches) };
}

function examine({ amountsIn, ...asset }: Asset, { collections, time }: Holdings, spent: Tokens): Examined {
  const { collectionId, tokenIds, times } = asset;
  const { collection, balances } = collections.get(collectionId) as Holding;
  const amounts = amountsIn(collection);
  const asked = balanceOf(1n, tokenIds, times.length > 0 ? times : span(time));
  const misses = combineBalances(balances, asked, (amount, isAsked) =>
    isAsked > 0n && (amount < amounts.start || amount > amounts.end) ? 1n : 0n,
  );
  const unusable = amounts.start > 0n ? (spent.get(collectionId) ?? []) : [];
  const passing = subtractRanges(tokenIds, [...misses.flatMap((miss) => miss.tokenIds), ...unusable]);
  return { ...asset, amounts, passing };
}

function firstTokens(tokens: Tokens, count: bigint): Tokens {
  let left = count;
  const take = ({ start, end }: UintRange): Ranges => {
    const taken = smaller(left, end - start + 1n);
    left -= taken;
    return taken > 0n ? span(start, start + taken - 1n) : [];
  };
  return joinTokens([new Map([...tokens].map(([id, ranges]) => [id, ranges.flatMap(take)]))]);
}

function describe({ collectionId, tokenIds, times, amounts }: Examined, which: 'each' | 'any'): string {
  const named = formatTokenIds(tokenIds);
  const ids = named === 'all tokens' ? `${which} token` : countPoints(tokenIds) > 1n ? `${which} of ${named}` : named;
  const when = times.length > 0 ? ' throughout the given times' : '';
  return `${describeAmounts(amounts)} of ${ids} of collection ${collectionId}${when}`;
}

function few(parts: readonly string[], separator: string): string {
  const more = parts.length > MAX_SHOWN ? [`${parts.length - MAX_SHOWN} more`] : [];
  return [...parts.slice(0, MAX_SHOWN), ...more].join(separator);
}
