import { expect, it } from 'vitest';
import { connect } from '../support/client.js';
import { creation, MANAGER, range } from './drafting.js';

it('takes permissions that are too tangled to follow as no lock', async () => {
  const canUpdateCollectionApprovals = Array.from({ length: 1000 }, (_, index) => ({
    fromListId: 'All',
    toListId: 'All',
    initiatedByListId: 'All',
    approvalId: index % 3 ? 'All' : `a${index}`,
    tokenIds: range(((index * 7) % 900) + 1, ((index * 7) % 900) + 40),
    transferTimes: range(2e12 + ((index * 13) % 700), 2e12 + ((index * 13) % 700) + 50),
    ownershipTimes: range(((index * 11) % 800) + 1, ((index * 11) % 800) + 60),
    permanentlyForbiddenTimes: range(1, 9e15),
  }));
  const { data } = await connect();
  const input = creation([], { manager: MANAGER, collectionPermissions: { canUpdateCollectionApprovals } });
  const { fullText } = await data('explain', { input });
  expect(fullText).toContain('1000 entries are too tangled');
  expect(fullText).toContain('mint without limit');
});
