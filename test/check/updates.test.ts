import { describe, expect, it } from 'vitest';
import { BadgesmithError } from '../../src/core/errors.js';
import {
  AGENT,
  approval,
  checker,
  collection,
  DEPOSIT,
  exit,
  FOREVER,
  LOCK,
  LOCKED,
  limit,
  MANAGER,
  message,
  mint,
  one,
  SALE,
  summary,
  vault,
} from './support.js';

const EDITABLE = { collectionPermissions: { ...LOCKED, canUpdateCollectionApprovals: [] } };

/** A sandbox whose own account manages collection 1. */
async function withLive(creation) {
  const client = await checker();
  const { address } = await client.data('sandbox', { action: 'status' });
  const input = { ...creation, value: { ...creation.value, creator: address, manager: address } };
  const acknowledge = (await client.check(input)).findings.map(({ code }) => code);
  expect(await client.data('deploy', { input, acknowledge })).toMatchObject({ collectionId: '1' });
  const update = (fields) => message('UpdateCollection', { creator: address, collectionId: '1', ...fields });
  const replace = (collectionApprovals) => update({ updateCollectionApprovals: true, collectionApprovals });
  return { ...client, update, replace };
}

describe('an update of a live collection', () => {
  it('is valid but critical where permissions forbid it', async () => {
    const { check, replace } = await withLive(collection([SALE]));
    const report = await check(replace([{ ...SALE, toListId: AGENT }]));
    expect(report).toMatchObject({ valid: true, verdict: 'fail' });
    expect(report.findings[0]).toMatchObject({
      code: 'refused_now',
      path: 'value.collectionApprovals',
      message: expect.stringContaining('forbids'),
    });
  });

  it('is valid but critical from the wrong manager', async () => {
    const { check, update } = await withLive(collection([SALE]));
    const report = await check(update({ creator: MANAGER, updateCustomData: true, customData: 'x' }));
    expect([report.valid, report.findings[0].path, ...summary(report)]).toEqual([
      true,
      'value.creator',
      'critical refused_now',
    ]);
  });

  it('says what it changes and what it drops', async () => {
    const { check, replace } = await withLive(collection([SALE, approval('move', ['!Mint', 'All'])], EDITABLE));
    const { findings } = await check(replace([{ ...SALE, toListId: AGENT }, approval('gift', [AGENT, MANAGER])]));
    expect(findings.find(({ code }) => code === 'update_changes').message).toContain(
      'adds approval "gift"; edits approval "mint"; removes approval "move"',
    );
    expect(summary({ findings })).toContain('warning approvals_removed');
  });

  it('shows an open mint that it adds, from the state of the network', async () => {
    const { check, replace } = await withLive(collection([SALE], EDITABLE));
    const [finding] = (await check(replace([mint()]))).findings;
    expect(finding).toMatchObject({
      code: 'open_mint',
      path: 'value.collectionApprovals[0]',
      witness: { from: 'network' },
    });
  });

  it('is not blamed for an open mint that was there before', async () => {
    const { check, update } = await withLive(collection([mint()]));
    expect(summary(await check(update({ updateCustomData: true, customData: 'x' })))).toEqual(['warning open_mint!']);
    expect(summary(await check('1'))).toEqual(['critical open_mint!']);
  });

  it.each([
    [
      'a new tracker id',
      exit({ approvalAmounts: { ...limit().approvalAmounts, amountTrackerId: 'anew' } }),
      'tracker_reset',
    ],
    ['a new approval id', exit(limit(), '!Mint', 'All', 'withdraw-2'), 'tracker_reset'],
    ['a higher limit', exit(limit('overallApprovalAmount', 200)), 'limit_raised'],
    ['no limit', exit(), 'limit_raised'],
  ])('warns of %s', async (_, changed, code) => {
    const { check, replace } = await withLive(vault([exit(limit())], EDITABLE));
    expect(summary(await check(replace([DEPOSIT, changed])))).toContain(`warning ${code}`);
    expect(summary(await check(replace([DEPOSIT, exit(limit())])))).not.toContain(`warning ${code}`);
  });

  it('warns of a new manager, and of a forgotten flag', async () => {
    const { check, update } = await withLive(collection([SALE]));
    expect(summary(await check(update({ updateManager: true, manager: AGENT })))).toEqual(['warning manager_changes']);
    expect(summary(await check(update({ customData: 'x' })))).toEqual(['warning field_ignored']);
  });

  it('is critical where it would weaken a permission', async () => {
    const { check, update } = await withLive(collection([SALE]));
    const collectionPermissions = { canUpdateCollectionApprovals: [LOCK], canArchiveCollection: [FOREVER] };
    expect(summary(await check(update({ updateCollectionPermissions: true, collectionPermissions })))[0]).toBe(
      'critical refused_now',
    );
  });
});

describe('other messages to a live collection', () => {
  it('only warns of a transfer that would fail for now', async () => {
    const { check } = await withLive(collection([SALE]));
    const transfers = [{ from: AGENT, toAddresses: [MANAGER], balances: one() }];
    expect(summary(await check(message('TransferTokens', { creator: AGENT, collectionId: '1', transfers })))).toEqual([
      'warning refused_now',
    ]);
  });

  it('warns of a transfer that would move nothing', async () => {
    const { check } = await withLive(collection([SALE]));
    const transfers = [{ from: AGENT, toAddresses: [MANAGER] }];
    const input = message('TransferTokens', { creator: AGENT, collectionId: '1', transfers });
    expect(summary(await check(input))).toEqual(['warning transfer_moves_nothing']);
  });

  it('says so when the node does not answer, and still reviews what it can', async () => {
    const chain = () => Promise.reject(new BadgesmithError('network_error', 'No answer.'));
    const { check } = await checker({ BADGESMITH_NETWORK: 'local' }, { chain });
    const deletion = message('DeleteCollection', { creator: MANAGER, collectionId: '1' });
    expect(summary(await check(deletion))).toEqual(['warning collection_deleted', 'warning network_unreachable']);
    expect(summary(await check(collection([mint()])))).toEqual(['critical open_mint!']);
  });
});
