import { expect, it } from 'vitest';
import { STAND_IN_CREATOR } from '../../src/core/protocol/addresses.js';
import { connect, someAddress } from '../support/client.js';

it('finds the builder agent’s stand-in once somebody else signs, and not before', async () => {
  const { data } = await connect();
  const findingsFor = async (creator) =>
    (await data('build', { template: 'vault', params: { creator, agent: STAND_IN_CREATOR, dailyWithdrawLimit: '5' } }))
      .findings;
  expect(await findingsFor(STAND_IN_CREATOR)).toEqual([]);
  expect(await findingsFor(someAddress(1))).toMatchObject([
    { code: 'unfilled_creator', severity: 'critical', path: 'messages[0].value.collectionApprovals[0].toListId' },
  ]);
});
