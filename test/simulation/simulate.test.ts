import { describe, expect, it } from 'vitest';
import { connect, someAddress } from '../support/client.js';
import { fundedSandbox } from '../support/vault.js';

const [PAYER, PAYEE] = [51, 52].map(someAddress);
const fund = { [PAYER]: [{ denom: 'ubadge', amount: '1000' }] };
const send = (amount, fromAddress = PAYER) => ({
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress, toAddress: PAYEE, amount: [{ denom: 'ubadge', amount }] },
});

describe('simulate', () => {
  it('runs on past a refused or unreadable step, each of which changes nothing', async () => {
    const { data } = await connect();
    const steps = [
      { at: '1790000000000', messages: [send('100')] },
      { after: '1d', messages: [send('1'), send('900')] },
      { messages: [send('1.5')] },
      { messages: [send('1', '')] },
      { messages: [] },
    ];
    const report = await data('simulate', { scenario: { fund, steps } });
    expect(report.steps).toMatchObject([
      { outcome: 'success', netChanges: { [PAYER]: { coins: [{ amount: '-0.0000001', symbol: 'BADGE' }] } } },
      {
        outcome: 'failure',
        time: '2026-09-22T14:13:20.000Z',
        error: { codespace: 'sdk', code: 5, path: expect.stringMatching(/^messages\[1\]/) },
      },
      { outcome: 'failure', error: { code: 2, path: 'messages[0].value.amount[0].amount' } },
      { outcome: 'failure' },
      { outcome: 'success' },
    ]);
    expect(report.final).toEqual({ coins: { [PAYER]: { ubadge: '900' }, [PAYEE]: { ubadge: '100' } }, tokens: {} });
  });

  it('starts from the network when asked, and never changes it', async () => {
    const sandbox = await fundedSandbox();
    await sandbox.account('other');
    await sandbox.data('sandbox', { action: 'fund', amount: '1', coin: 'BADGE' });
    const before = await sandbox.data('get_balance');
    const report = await sandbox.data('simulate', { input: send('5', sandbox.address) });
    expect(report).toMatchObject({ success: true, events: [{ type: 'coins', baseAmount: '5' }] });
    expect(Object.keys(report.final.coins)).toHaveLength(3);
    expect(await sandbox.data('get_balance')).toEqual(before);
    expect(
      (await sandbox.data('simulate', { scenario: { steps: [{ messages: [send('5', sandbox.address)] }] } })).success,
    ).toBe(false);
  });

  it('does not guess at a step that only a node can decide, nor at one that rests on it', async () => {
    const { data } = await connect();
    const evmQueryChallenges = [{ contractAddress: `0x${'1'.repeat(40)}`, calldata: '70a08231' }];
    const { draft } = await data('edit_draft', {
      creator: PAYER,
      operations: [{ op: 'set_invariants', invariants: { evmQueryChallenges } }],
    });
    const remove = { typeUrl: '/tokenization.MsgDeleteCollection', value: { creator: PAYER, collectionId: '1' } };
    const { steps } = await data('simulate', {
      scenario: { fund, steps: [[draft], [remove], [send('1')]].map((messages) => ({ messages })) },
    });
    expect(steps).toMatchObject([
      { outcome: 'unknown', reason: expect.stringMatching(/EVM/) },
      { outcome: 'unknown' },
      { outcome: 'success' },
    ]);
  });

  it('keeps every outcome and code of a long scenario', async () => {
    const { call } = await connect();
    const { data, warnings } = await call('simulate', {
      scenario: { fund, steps: Array(1500).fill({ messages: [send('1')] }) },
    });
    expect(data.steps.map(({ error }) => error?.code)).toEqual([...Array(1000).fill(undefined), ...Array(500).fill(5)]);
    expect(warnings.map(({ code }) => code)).toContain('answer_shortened');
  });

  it.each([
    [{ step: [] }, 'scenario.step'],
    [{ steps: [{ at: '1', after: '1d' }] }, 'scenario.steps[0]'],
    [{ steps: [{ after: '1M' }] }, 'scenario.steps[0].after'],
    [{ fund: { [PAYER]: [{ denom: 'USDC', amount: '5' }] }, steps: [] }, `scenario.fund.${PAYER}[0].denom`],
  ])('refuses the scenario %j', async (scenario, path) => {
    expect((await (await connect()).error('simulate', { scenario })).path).toBe(path);
  });
});
