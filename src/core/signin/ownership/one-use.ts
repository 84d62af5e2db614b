/** Ownership alone lets one ticket admit a queue of people who hand it on. This remembers the token, not its holder. */
import { z } from 'zod';
import type { Context } from '../../context.js';
import { defineRecords } from '../../store/records.js';
import { type Check, failed, passed } from '../checks.js';
import { describeTokens, type Holdings, joinTokens, judgeOwnership, type Tokens } from './judge.js';
import type { Condition } from './read.js';

const digits = z.string().regex(/^\d+$/);

/** Ranges of ids, by collection. */
const StoredTokens = z.array(z.tuple([digits, z.array(z.tuple([digits, digits]))]));
type StoredTokens = z.infer<typeof StoredTokens>;

const usedTokens = defineRecords({ kind: 'signin-used-tokens', format: 1, schema: StoredTokens });

const NAME = 'oneUsePerToken';

/** Meets a condition again with unused tokens alone, and marks as used no more of them than that takes. */
export async function useTokensOnce(
  context: Context,
  event: string,
  condition: Condition,
  holdings: Holdings,
): Promise<Check> {
  const { scope } = await (await context.chain()).identity();
  const records = usedTokens(context.store, scope, context.tenant);
  return records.withLock(event, async () => {
    const spent = fromStored((await records.get(event)) ?? []);
    const { met, tokens } = judgeOwnership(condition, holdings, spent);
    if (!met)
      return failed(NAME, 'The tokens that the address holds were already used, by it or by an earlier holder.');
    if (tokens.size === 0) return failed(NAME, 'The address meets the requirement with no token, so none can be used.');
    await records.put(event, toStored(joinTokens([spent, tokens])));
    return passed(NAME, `This sign-in used up ${describeTokens(tokens)}.`);
  });
}

function fromStored(stored: StoredTokens): Tokens {
  return new Map(
    stored.map(([id, ranges]) => [
      BigInt(id),
      ranges.map(([start, end]) => ({ start: BigInt(start), end: BigInt(end) })),
    ]),
  );
}

function toStored(tokens: Tokens): StoredTokens {
  return [...tokens].map(([id, ranges]) => [`${id}`, ranges.map(({ start, end }) => [`${start}`, `${end}`])]);
}
