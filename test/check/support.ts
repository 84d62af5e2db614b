import { expect } from 'vitest';
import { backingAddress } from '../../src/core/protocol/addresses.js';
import { USDC as USDC_COIN } from '../../src/core/protocol/coins.js';
import { createContext } from '../../src/core/services.js';
import { check } from '../../src/tools/check.js';
import { runTool } from '../../src/tools/run-tool.js';
import { simulate } from '../../src/tools/simulate.js';
import { connect, someAddress, testServices } from '../support/client.js';

export const [MANAGER, AGENT, PAYEE, OWNER] = [1, 2, 3, 4].map(someAddress);
export const USDC = USDC_COIN.denom;
export const BACKING = backingAddress(USDC);
export const MAX = '18446744073709551615';
export const range = (start, end = start) => [{ start: `${start}`, end: `${end}` }];
export const FULL = range(1, MAX);
export const usdc = (whole) => [{ denom: USDC, amount: `${whole * 1e6}` }];
export const one = (amount = 1, id = 1) => [{ amount: `${amount}`, tokenIds: range(id), ownershipTimes: FULL }];

export const SCOPE = { transferTimes: FULL, tokenIds: FULL, ownershipTimes: FULL };
export const FOREVER = { permanentlyForbiddenTimes: FULL };
export const LOCK = {
  fromListId: 'All',
  toListId: 'All',
  initiatedByListId: 'All',
  approvalId: 'All',
  ...SCOPE,
  ...FOREVER,
};
export const LOCKED = {
  canUpdateCollectionApprovals: [LOCK],
  canArchiveCollection: [FOREVER],
  canDeleteCollection: [FOREVER],
};
export const OPEN_HOLDERS = {
  autoApproveAllIncomingTransfers: true,
  autoApproveSelfInitiatedIncomingTransfers: true,
  autoApproveSelfInitiatedOutgoingTransfers: true,
};
export const OUT = { overridesFromOutgoingApprovals: true };
export const BACKED = { allowBackedMinting: true, mustPrioritize: true };
export const DAILY = { amountTrackerId: 'day', resetTimeIntervals: { startTime: '1', intervalLength: '86400000' } };

export const message = (name, value) => ({ typeUrl: `/tokenization.Msg${name}`, value });

export function approval(
  approvalId,
  [fromListId, toListId, initiatedByListId = 'All'],
  approvalCriteria?,
  fields = {},
) {
  return { approvalId, fromListId, toListId, initiatedByListId, ...SCOPE, approvalCriteria, ...fields };
}

export const mint = (criteria = {}, fields = {}) => approval('mint', ['Mint', 'All'], { ...OUT, ...criteria }, fields);
export const uses = (count) => ({ maxNumTransfers: { overallMaxNumTransfers: `${count}`, amountTrackerId: 'uses' } });
export const pay = (to, coins) => ({ coinTransfers: [{ to, coins }] });
export const payOut = (coins) => ({
  coinTransfers: [{ coins, overrideFromWithApproverAddress: true, overrideToWithInitiator: true }],
});

export function fixed(startBalances = one(), settings = {}) {
  const orderCalculationMethod = { useOverallNumTransfers: true };
  return { predeterminedBalances: { incrementedBalances: { startBalances, ...settings }, orderCalculationMethod } };
}

export const scaled = (startBalances = one()) =>
  fixed(startBalances, { allowAmountScaling: true, maxScalingMultiplier: MAX });
export const SALE = mint({ ...fixed(), ...pay(PAYEE, usdc(5)) });

/** A locked collection in which nothing is wrong but what the arguments bring. */
export function collection(collectionApprovals, fields = {}) {
  const metadata = { uri: 'ipfs://example' };
  return message('CreateCollection', {
    creator: MANAGER,
    manager: MANAGER,
    validTokenIds: range(1),
    collectionMetadata: metadata,
    tokenMetadata: [{ ...metadata, tokenIds: FULL }],
    defaultBalances: OPEN_HOLDERS,
    collectionPermissions: LOCKED,
    collectionApprovals,
    ...fields,
  });
}

export const limit = (field = 'overallApprovalAmount', whole = 100) => ({
  approvalAmounts: { [field]: `${whole * 1e6}`, ...DAILY },
});
export const exit = (criteria = {}, from = '!Mint', by = 'All', id = 'withdraw') =>
  approval(id, [from, BACKING, by], { ...BACKED, ...criteria });
export const DEPOSIT = approval('deposit', [BACKING, `!${BACKING}`], BACKED);

export function backing(denom = USDC, invariants = {}) {
  return {
    invariants: {
      cosmosCoinBackedPath: { conversion: { sideA: { amount: '1', denom }, sideB: one() } },
      ...invariants,
    },
  };
}

export const vault = (approvals, fields = {}) => collection([DEPOSIT, ...approvals], { ...backing(), ...fields });

/** Checks an input, and replays every witness through simulate, where each step must succeed. */
async function checkAndReplay(call: (tool: string, args: object) => Promise<any>, input, args = {}) {
  const report = await call('check', { input: Array.isArray(input) ? { messages: input } : input, ...args });
  for (const finding of report.findings.filter(({ witness }) => witness)) {
    finding.replay = await call('simulate', { scenario: finding.witness });
    expect(new Set(finding.replay.steps.map(({ outcome }) => outcome))).toEqual(new Set(['success']));
  }
  return report;
}

/** A real MCP client, with such a `check`. */
export async function checker(...settings: Parameters<typeof connect>) {
  const client = await connect(...settings);
  return { ...client, check: (input, args = {}) => checkAndReplay(client.data, input, args) };
}

/** The same tools without the client, whose start would be most of the time of a table of cases. */
export function directChecker(replacements = {}) {
  const context = createContext(testServices({}, replacements));
  const call = (name, args) =>
    runTool<any, any>(name === 'check' ? check : simulate, JSON.parse(JSON.stringify(args)), context);
  return (input) => checkAndReplay(call, input);
}

/** Each finding above info as "severity code", with a "!" if it has a witness. */
export function summary({ findings }) {
  const graver = findings.filter(({ severity }) => severity !== 'info');
  return graver.map(({ severity, code, witness }) => `${severity} ${code}${witness ? '!' : ''}`);
}

export type Case = [name: string, input: object, ...expected: string[]];

export async function expectFindings(...[, input, ...expected]: Case) {
  const report = await directChecker()(input);
  expect(summary(report), JSON.stringify(report.findings.map(({ message }) => message))).toEqual(expected);
}
