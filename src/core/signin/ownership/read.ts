/** Reads an ownership requirement, in the hosted API's shape or in the short form. */
import { z } from 'zod';
import { amount, id, parsedText, parseId } from '../../arguments/fields.js';
import { readArguments } from '../../arguments/read-arguments.js';
import { invalidInput } from '../../errors.js';
import { parseCount } from '../../protocol/amounts.js';
import { memberPath } from '../../protocol/codec/read-json.js';
import { countPoints, FULL, mergeRanges, parseIds, type Ranges } from '../../protocol/ranges.js';
import type { TokenCollection } from '../../protocol/schema/index.js';
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from '../../text/json.js';
import { quote } from '../../text/quote.js';
import { type Amounts, asksForHolding, baseAmounts, displayAmounts } from './amounts.js';

export interface Asset {
  readonly collectionId: bigint;
  readonly tokenIds: Ranges;
  /** Empty for the moment of the check. */
  readonly times: Ranges;
  /** Of each id, at each of those times. */
  amountsIn(collection: TokenCollection): Amounts;
}

export interface AssetGroup {
  readonly kind: 'assets';
  readonly assets: readonly Asset[];
  /** How many ids must pass; undefined for all. */
  readonly matches: bigint | undefined;
}

export type Condition = AssetGroup | { readonly kind: 'and' | 'or'; readonly parts: readonly Condition[] };

const MAX_ASSETS = 100;
const MAX_NESTING = 8;
const MAX_RANGES = 1000;

const whole = parsedText((typed, path) => parseCount(typed, path, { allowZero: true }));
const Range = z
  .strictObject({ start: whole, end: whole })
  .refine(({ start, end }) => start <= end, { error: 'start is above end', when: ({ issues }) => !issues.length });
const unsupported = z.string().max(0, 'Badgesmith cannot check this, so leave it out').optional();

const HostedAsset = z.strictObject({
  chain: z.enum(['BitBadges']).optional(),
  collectionId: id,
  assetIds: z.unknown(),
  ownershipTimes: z.array(Range).max(MAX_RANGES).default([]),
  mustOwnAmounts: Range.optional(),
  additionalCriteria: unsupported,
  ownershipPartyCheck: unsupported,
});

const HostedGroup = z.strictObject({
  assets: z.array(HostedAsset).min(1, 'an empty list would admit anyone').max(MAX_ASSETS),
  options: z.strictObject({ numMatchesForVerification: whole.optional() }).optional(),
});

const ShortForm = z.strictObject({
  collectionId: id,
  tokenIds: z.unknown().optional(),
  minAmount: amount.optional(),
  maxAmount: amount.optional(),
  match: z.string().optional(),
});

export function readCondition(given: unknown, path: string): Condition {
  const condition = readNode(
    typeof given === 'string' && looksLikeJson(given) ? parseJson(given, path) : given,
    path,
    0,
  );
  if (assetsOf(condition).length <= MAX_ASSETS) return condition;
  throw invalidInput(path, `it names more than ${MAX_ASSETS} assets.`, 'Join the ids of one collection in ranges.');
}

export function assetsOf(condition: Condition): readonly Asset[] {
  return condition.kind === 'assets' ? condition.assets : condition.parts.flatMap(assetsOf);
}

function readNode(given: unknown, path: string, depth: number): Condition {
  if (depth > MAX_NESTING) throw invalidInput(path, `groups nest deeper than ${MAX_NESTING}.`, 'Flatten them.');
  if (Array.isArray(given)) return { kind: 'and', parts: readParts(given, path, depth) };
  if (typeof given === 'string' || typeof given === 'number') {
    return readShortForm({ collectionId: `${parseId(String(given), path)}` }, path);
  }
  if (!isJsonObject(given)) throw invalidInput(path, 'it is not a requirement.', 'Write {"collectionId": "7"}, say.');
  const operator = (['$and', '$or'] as const).find((key) => key in given);
  if (operator) {
    const stray = Object.keys(given).find((key) => key !== operator);
    if (stray !== undefined) {
      throw invalidInput(path, `${quote(stray)} stands beside ${operator}.`, `Move it into the list of ${operator}.`);
    }
    return { kind: operator === '$or' ? 'or' : 'and', parts: readParts(given[operator], `${path}.${operator}`, depth) };
  }
  if ('assetIds' in given) return readHostedGroup({ assets: [given] }, path);
  return 'assets' in given ? readHostedGroup(given, path) : readShortForm(given, path);
}

function readParts(given: unknown, path: string, depth: number): Condition[] {
  if (!Array.isArray(given) || given.length === 0 || given.length > MAX_ASSETS) {
    throw invalidInput(path, `expected a list of 1 to ${MAX_ASSETS} requirements.`, 'Leave out a group that is empty.');
  }
  return given.map((part, index) => readNode(part, `${path}[${index}]`, depth + 1));
}

function readHostedGroup(given: JsonObject, path: string): AssetGroup {
  const group = readArguments(HostedGroup, given, path);
  const assets = group.assets.map((asset, index) => ({
    collectionId: asset.collectionId,
    tokenIds: readIds(asset.assetIds, `${path}.assets[${index}].assetIds`),
    times: mergeRanges(asset.ownershipTimes),
    amountsIn: () => baseAmounts(asset.mustOwnAmounts),
  }));
  return groupOf(assets, group.options?.numMatchesForVerification || undefined, `${path}.options`);
}

/** Every id that is named must pass. With none named, one token of the collection is enough, or none is allowed. */
function readShortForm(given: JsonObject, path: string): AssetGroup {
  const { collectionId, tokenIds, match, ...typed } = readArguments(ShortForm, given, path);
  const mustHold = asksForHolding(typed, path);
  const ids = tokenIds === undefined ? FULL : readIds(tokenIds, memberPath(path, 'tokenIds'));
  const wanted = match?.trim().toLowerCase() ?? (tokenIds === undefined && mustHold ? 'any' : 'all');
  if (!/^(?:any|all|\d+)$/.test(wanted)) {
    throw invalidInput(
      memberPath(path, 'match'),
      `${quote(wanted)} is not known.`,
      'Write "any", "all" or a number of ids.',
    );
  }
  const matches = wanted === 'all' ? undefined : parseCount(wanted === 'any' ? 1 : wanted, memberPath(path, 'match'));
  const amountsIn = (collection: TokenCollection): Amounts => displayAmounts(typed, collection, ids, path);
  return groupOf([{ collectionId, tokenIds: ids, times: [], amountsIn }], matches, memberPath(path, 'match'));
}

function groupOf(assets: readonly Asset[], matches: bigint | undefined, path: string): AssetGroup {
  const named = assets.reduce((sum, { tokenIds }) => sum + countPoints(tokenIds), 0n);
  if (matches === undefined || matches <= named) return { kind: 'assets', assets, matches };
  throw invalidInput(path, `${matches} ids must match, but only ${named} are named.`, 'Ask for fewer, or name more.');
}

function readIds(given: unknown, path: string): Ranges {
  const items: unknown[] = [given ?? []].flat();
  const ranges = items.flatMap((item, index) => {
    const at = Array.isArray(given) ? `${path}[${index}]` : path;
    if (!isJsonObject(item)) return parseIds(readArguments(z.string(), item, at), at);
    const { start, end } = readArguments(Range, item, at);
    return parseIds(`${start}-${end}`, at);
  });
  if (ranges.length > 0 && ranges.length <= MAX_RANGES) return mergeRanges(ranges);
  throw invalidInput(path, `expected 1 to ${MAX_RANGES} ids or ranges.`, 'Write ids such as "1-5", or {start, end}.');
}
