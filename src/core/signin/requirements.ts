/** What an address must meet beyond being proved. All of it is checked here, never on the provider's word. */
import { z } from 'zod';
import type { Context } from '../context.js';
import { callApi } from '../indexer/api.js';
import { quote } from '../text/quote.js';
import { allPassed, type Check, failed, failedBy, passed } from './checks.js';
import { judgeOwnership, readHoldings } from './ownership/judge.js';
import { useTokensOnce } from './ownership/one-use.js';
import { readCondition } from './ownership/read.js';

export const Requirements = z.object({
  /** As the caller gave it; `readCondition` has accepted it. */
  ownership: z.unknown().optional(),
  claims: z.array(z.string()).optional(),
  allow: z.array(z.string()).optional(),
  deny: z.array(z.string()).optional(),
  /** The event at which each token admits once. */
  oneUseAt: z.string().optional(),
});
export type Requirements = z.infer<typeof Requirements>;

const ClaimReply = z.object({ successCount: z.union([z.int(), z.string().regex(/^\d+$/).transform(Number)]) });

export async function checkRequirements(context: Context, address: string, wanted: Requirements): Promise<Check[]> {
  const claims = await Promise.all((wanted.claims ?? []).map((claimId) => checkClaim(context, address, claimId)));
  const checks = [...checkLists(address, wanted), ...claims];
  if (wanted.ownership === undefined) return checks;
  try {
    const condition = readCondition(wanted.ownership, 'ownership');
    const holdings = await readHoldings(context, address, condition);
    const { met, detail } = judgeOwnership(condition, holdings);
    checks.push({ name: 'ownership', passed: met, detail });
    // Last, so that a refused guest keeps the ticket.
    if (wanted.oneUseAt === undefined || !allPassed(checks)) return checks;
    return [...checks, await useTokensOnce(context, wanted.oneUseAt, condition, holdings)];
  } catch (error) {
    return [...checks, failedBy('ownership', error)];
  }
}

/** What these requirements leave open, for the answer to say. */
export function notRequired({ ownership, claims, allow, deny, oneUseAt }: Requirements): string[] {
  return [
    ownership === undefined && 'ownership: none was required',
    ownership !== undefined && oneUseAt === undefined && 'one use per token: a token can be handed on and used again',
    !claims?.length && 'claims: none were required',
    !allow && !deny?.length && 'allow and deny lists: none were given',
  ].filter((line) => line !== false);
}

function checkLists(address: string, { allow, deny }: Requirements): Check[] {
  const check = (name: string, list: readonly string[], wanted: boolean): Check => {
    const listed = list.includes(address);
    return { name, passed: listed === wanted, detail: `The address is ${listed ? 'on' : 'not on'} the ${name} list.` };
  };
  return [...(allow ? [check('allow', allow, true)] : []), ...(deny?.length ? [check('deny', deny, false)] : [])];
}

async function checkClaim(context: Context, address: string, claimId: string): Promise<Check> {
  try {
    const path = `/claims/success/${encodeURIComponent(claimId)}/${address}`;
    const { successCount } = await callApi(context, { path }, ClaimReply);
    return successCount >= 1
      ? passed('claim', `The address has completed the claim ${quote(claimId)}.`)
      : failed('claim', `The address has not completed the claim ${quote(claimId)}.`);
  } catch (error) {
    return failed('claim', `The claim ${quote(claimId)} could not be checked. ${failedBy('claim', error).detail}`);
  }
}
