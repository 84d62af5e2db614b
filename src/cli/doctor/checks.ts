import { z } from 'zod';
import type { Context } from '../../core/context.js';
import { BadgesmithError } from '../../core/errors.js';
import { isoTime, MINUTE } from '../../core/protocol/time.js';
import type { Setting } from '../../core/settings/define.js';
import { SETTINGS, settingText, type Variables } from '../../core/settings/index.js';
import { configuredDerivations } from '../../core/signing/configured-key.js';
import { describeGuard } from '../../core/signing/guard/policy.js';
import { gasShortage } from '../../core/signing/outbox.js';
import { defineRecords } from '../../core/store/records.js';
import { quote } from '../../core/text/quote.js';
import { nearest } from '../../core/text/suggest.js';

export interface Diagnosis {
  readonly status: 'ok' | 'warn' | 'fail' | 'skipped';
  readonly message: string;
  readonly fix?: string | undefined;
}

export interface Check extends Diagnosis {
  readonly name: string;
}

/** The chain release whose rules the ledger applies. */
const MODELLED_RELEASE = 35;
const STALE_AFTER = 5n * MINUTE;

const probes = defineRecords({ kind: 'doctor', format: 1, schema: z.literal('probe') });

/** Reads each setting by itself, so that one bad value hides no other. The rest of the checks go on without it. */
export function checkSettings(variables: Variables): { checks: Check[]; usable: Variables } {
  const definitions = Object.values<Setting>(SETTINGS);
  const names = definitions.map(({ name }) => name);
  const usable = { ...variables };
  const checks: Check[] = [];
  for (const { name, read } of definitions) {
    try {
      read(settingText(variables[name]), name);
    } catch (error) {
      checks.push({ name: 'settings', ...failure(error) });
      delete usable[name];
    }
  }
  for (const name of Object.keys(variables).filter(
    (key) => /^(?:BADGESMITH|SIWBB)_/i.test(key) && !names.includes(key),
  )) {
    const meant = nearest(name, names);
    checks.push({
      name: 'settings',
      status: 'warn',
      message: `${quote(name)} is not a setting, so it does nothing.`,
      fix: meant ? `Did you mean ${meant}?` : 'Remove it.',
    });
  }
  return {
    checks: checks.length > 0 ? checks : [{ name: 'settings', status: 'ok', message: 'Every setting reads.' }],
    usable,
  };
}

export async function checkSetup(context: Context): Promise<Check[]> {
  const run = async (
    name: string,
    check: (context: Context) => Promise<Diagnosis>,
    ...needs: Check[]
  ): Promise<Check> => {
    const failed = needs.find(({ status }) => status === 'fail');
    if (failed) return { name, status: 'skipped', message: `It waits for the ${failed.name} check.` };
    return { name, ...(await check(context).catch(failure)) };
  };
  const store = await run('store', checkStore);
  const node = await run('node', checkNode, store);
  const key = await run('key', checkKey, store);
  return [
    store,
    node,
    await run('release', checkRelease, node),
    key,
    await run('gas', checkGas, node, key),
    await run('guard', checkGuard),
  ];
}

async function checkStore({ store }: Context): Promise<Diagnosis> {
  await probes(store).put('probe', 'probe');
  await probes(store).clear();
  return { status: 'ok', message: 'Records can be written.' };
}

async function checkNode(context: Context): Promise<Diagnosis> {
  const chain = await context.chain();
  const [{ chainId }, height, time] = await Promise.all([chain.identity(), chain.height(), chain.now()]);
  if (context.settings.network === 'sandbox') {
    return { status: 'ok', message: `The sandbox is in use: offline, with play money. Its time is ${isoTime(time)}.` };
  }
  if (BigInt(context.now()) - time > STALE_AFTER) {
    return {
      status: 'warn',
      message: `The node's latest block is from ${isoTime(time)}.`,
      fix: "Wait for it to catch up, name another in BADGESMITH_RPC_URL, or set this machine's clock.",
    };
  }
  return { status: 'ok', message: `The node is on ${chainId}, at height ${height}.` };
}

async function checkRelease(context: Context): Promise<Diagnosis> {
  if (context.settings.network === 'sandbox')
    return { status: 'ok', message: `The sandbox applies the rules of v${MODELLED_RELEASE}.` };
  const release = await (await context.chain()).release();
  const number = Number(/^v?(\d+)/.exec(release ?? '')?.[1]);
  if (number === MODELLED_RELEASE)
    return { status: 'ok', message: `The node runs v${number}, whose rules Badgesmith applies.` };
  return {
    status: 'warn',
    message: `${release ? `The node runs ${quote(release)}` : 'The node does not name its release'}, and Badgesmith applies the rules of v${MODELLED_RELEASE}.`,
    fix:
      number > MODELLED_RELEASE
        ? 'Upgrade Badgesmith. Until then, the node still simulates each transaction before it is signed.'
        : `Use a node of v${MODELLED_RELEASE}. An older one takes some transactions that Badgesmith refuses.`,
  };
}

async function checkKey(context: Context): Promise<Diagnosis> {
  const account = await context.account();
  if (!account) {
    return {
      status: 'warn',
      message: 'No key is set, so the vault tools cannot sign.',
      fix: 'Set BITBADGES_MNEMONIC or BITBADGES_PRIVATE_KEY, or deploy with the browser signer.',
    };
  }
  const others = (await configuredDerivations(context.settings))
    .filter(({ address }) => address !== account.address)
    .map(({ derivation, address, usedBy }) => ` BADGESMITH_KEY_DERIVATION=${derivation} gives ${address} (${usedBy}).`);
  return { status: 'ok', message: `It signs as ${account.address}.${others.join('')}` };
}

async function checkGas(context: Context): Promise<Diagnosis> {
  if (context.settings.network === 'sandbox') return { status: 'ok', message: 'The sandbox charges no gas.' };
  const account = await context.account();
  if (!account) return { status: 'skipped', message: 'There is no key to pay for.' };
  const shortage = await gasShortage(context, account.address);
  return shortage
    ? { status: 'warn', message: shortage.message, fix: `Send BADGE to ${account.address}.` }
    : { status: 'ok', message: 'There is enough BADGE for several transactions.' };
}

async function checkGuard({ settings }: Context): Promise<Diagnosis> {
  const message = describeGuard(settings);
  if (settings.network === 'sandbox' || settings.spendLimit.length > 0) return { status: 'ok', message };
  return {
    status: 'warn',
    message,
    fix: 'To let an agent spend unattended, set BADGESMITH_SPEND_LIMIT, such as "50 USDC/tx, 200 USDC/day".',
  };
}

function failure(error: unknown): Diagnosis {
  if (error instanceof BadgesmithError) return { status: 'fail', message: error.message, fix: error.hint };
  throw error;
}
