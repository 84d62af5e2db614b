/** Decides an ownership requirement. All of it is arithmetic on ranges, so "every id" costs no more than one. */
import { requireCollection } from '../../chain/collections.js';
import { StateCopy } from '../../chain/state-copy.js';
import type { Context } from '../../context.js';
import { readHolder } from '../../ledger/holders.js';
import { type Balances, balanceOf, combineBalances } from '../../protocol/balances.js';
import {
  countPoints,
  formatIds,
  MAX_UINT64,
  mergeRanges,
  type Ranges,
  smaller,
  span,
  subtractRanges,
} from '../../protocol/ranges.js';
import type { UintRange } from '../../protocol/schema/index.js';
import { type Asset, type AssetGroup, assetsOf, type Condition } from './read.js';

/** What one address holds of the collections that a requirement names. */
export interface Holdings {
  readonly network: string;
  readonly time: bigint;
  readonly balances: ReadonlyMap<bigint, Balances>;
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
  const read = async (id: bigint): Promise<[bigint, Balances]> => {
    const collection = await requireCollection(context, id);
    const { balances } = await new StateCopy(chain).run((state) => readHolder(state, collection, address));
    return [id, balances];
  };
  const balances = new Map(await Promise.all(ids.map(read)));
  return { network: context.settings.network, time: await chain.now(), balances };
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
  const parts = [...tokens].map(([id, ranges]) => `${describeIds(ranges)} of collection ${id}`);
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
  const results = assets.map((asset) => ({ asset, ids: passingIds(asset, holdings, spent) }));
  const tokensOf = (some: typeof results): Tokens =>
    joinTokens(some.map(({ asset, ids }) => new Map([[asset.collectionId, ids]])));
  const held = tokensOf(results.filter(({ asset }) => asset.amounts.start > 0n));

  if (matches === undefined) {
    const lacking = results
      .map(({ asset, ids }) => ({ ...asset, tokenIds: subtractRanges(asset.tokenIds, ids) }))
      .filter(({ tokenIds }) => tokenIds.length > 0);
    const met = lacking.length === 0;
    const details = (met ? assets : lacking).map((asset) => `${met ? 'holds' : 'does not hold'} ${describe(asset)}`);
    return { met, detail: few(details, ', and '), tokens: held };
  }
  // An id that two assets name counts once.
  const count = [...tokensOf(results).values()].reduce((sum, ids) => sum + countPoints(ids), 0n);
  const asked = few(assets.map(describe), '; ');
  const detail = `matches ${count} ${count === 1n ? 'id' : 'ids'} and needs ${matches} (${asked})`;
  return { met: count >= matches, detail, tokens: firstTokens(held, matches) };
}

function passingIds(asset: Asset, { balances, time }: Holdings, spent: Tokens): Ranges {
  const { collectionId, tokenIds, times, amounts } = asset;
  const asked = balanceOf(1n, tokenIds, times.length > 0 ? times : span(time));
  const misses = combineBalances(balances.get(collectionId) ?? [], asked, (amount, isAsked) =>
    isAsked > 0n && (amount < amounts.start || amount > amounts.end) ? 1n : 0n,
  );
  const unusable = amounts.start > 0n ? (spent.get(collectionId) ?? []) : [];
  return subtractRanges(tokenIds, [...misses.flatMap((miss) => miss.tokenIds), ...unusable]);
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

function describe({ collectionId, tokenIds, times, amounts: { start, end } }: Asset): string {
  const amount = end === MAX_UINT64 ? `at least ${start}` : start === end ? `exactly ${start}` : `${start} to ${end}`;
  const when = times.length > 0 ? ' throughout the given times' : '';
  return `${amount} of ${describeIds(tokenIds)} of collection ${collectionId}${when}`;
}

function describeIds(ranges: Ranges): string {
  const ids = formatIds(ranges.slice(0, MAX_SHOWN)) + (ranges.length > MAX_SHOWN ? ', …' : '');
  if (ids === 'all') return 'any token';
  return `${countPoints(ranges) === 1n ? 'token' : 'tokens'} ${ids}`;
}

function few(parts: readonly string[], separator: string): string {
  const more = parts.length > MAX_SHOWN ? [`${parts.length - MAX_SHOWN} more`] : [];
  return [...parts.slice(0, MAX_SHOWN), ...more].join(separator);
}
