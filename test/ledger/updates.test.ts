import { describe, expect, it } from 'vitest';
import {
  forbiddenShare,
  fromNowOn,
  isForbiddenForever,
  isForbiddenNow,
} from '../../src/core/ledger/permissions/locks.js';
import { idRegion } from '../../src/core/ledger/permissions/regions.js';
import { GOVERNANCE_ADDRESS, mintEscrowAddress } from '../../src/core/protocol/addresses.js';
import { FULL, span } from '../../src/core/protocol/ranges.js';
import { DAY, WEEK } from '../../src/core/protocol/time.js';
import {
  approval,
  badge,
  buyer,
  create,
  createVault,
  EVERYWHERE,
  FORBIDDEN,
  fundedVault,
  holder,
  ids,
  manager,
  message,
  mint,
  minting,
  named,
  START,
  stranger,
  tokens,
  usdc,
  World,
  withdraw,
} from './world.js';

const locked = (collectionPermissions, fields = {}) => new World(create({ collectionPermissions, ...fields }));
const lock = (fields = {}) => ({
  ...EVERYWHERE,
  fromListId: 'All',
  toListId: 'All',
  initiatedByListId: 'All',
  approvalId: 'All',
  ...FORBIDDEN,
  ...fields,
});
const setApprovals = (...collectionApprovals) =>
  message('UpdateCollection', { updateCollectionApprovals: true, collectionApprovals });
const setPermissions = (collectionPermissions) =>
  message('UpdateCollection', { updateCollectionPermissions: true, collectionPermissions });
const codeOf = (world: World, msg) => (world.run(msg) as any).refusal?.code;

describe('a collection', () => {
  it('obeys its manager and governance alone', () => {
    const world = new World(create());
    const codes = [stranger, manager, GOVERNANCE_ADDRESS].map((creator) =>
      codeOf(world, message('SetCustomData', { creator, customData: creator })),
    );
    expect(codes).toEqual([14, undefined, undefined]);
  });

  it('has no manager if its creation names none, but its creator if a universal update made it', () => {
    expect(new World(create({ manager: '' })).refusal(message('SetCustomData')).message).toContain('has no manager');
    expect(new World(message('UniversalUpdateCollection', { collectionId: 0n })).collection.manager).toBe(manager);
  });

  it('is read-only while archived, but can be unarchived or deleted', () => {
    const world = new World(create({ isArchived: true }));
    expect(
      [mint(holder), message('SetCustomData'), message('UpdateUserApprovals')].map((msg) => codeOf(world, msg)),
    ).toEqual([67, 67, 67]);
    world.send(
      message('SetIsArchived'),
      mint(holder),
      message('SetIsArchived', { isArchived: true }),
      message('DeleteCollection'),
    );
    expect(codeOf(world, mint(holder))).toBe(4);
    expect(world.send(create())[0]).toMatchObject({ type: 'collection', id: '2' });
  });

  it('cannot be deleted while it holds deposits or escrowed coins', () => {
    const vault = fundedVault();
    expect(vault.refusal(message('DeleteCollection')).message).toContain('deposits back 500 USDC');
    expect(vault.run(withdraw(holder, usdc(500)), message('DeleteCollection')).outcome).toBe('success');
    expect(new World(create()).fund(mintEscrowAddress(1n), 5).refusal(message('DeleteCollection')).code).toBe(1527);
  });

  it('keeps its path denoms unique', () => {
    const paths = [{ denom: 'ugold', conversion: { sideA: { amount: 1n }, sideB: tokens(1) } }];
    const world = new World(create({ aliasPathsToAdd: paths }));
    expect(
      [{ aliasPathsToAdd: paths }, { cosmosCoinWrapperPathsToAdd: paths }].map((fields) =>
        codeOf(world, message('UpdateCollection', fields)),
      ),
    ).toEqual([103, 104]);
  });

  it('that is backed forbids minting first, whatever look-alike was supplied', () => {
    const lookAlike = lock({ fromListId: 'Mint', permanentlyForbiddenTimes: [] });
    const world = new World(createVault({}, { collectionPermissions: { canUpdateCollectionApprovals: [lookAlike] } }));
    const stored = world.collection.collectionPermissions!;
    expect(stored.canUpdateCollectionApprovals).toMatchObject([lock({ fromListId: 'Mint' }), lookAlike]);
    expect([codeOf(world, setPermissions({})), codeOf(world, setPermissions(stored))]).toEqual([1504, undefined]);
    expect(world.collection.collectionPermissions).toEqual(stored);
  });
});

describe('a permission', () => {
  it('stops a change during its forbidden times, but not resending the same value', () => {
    const world = locked({ canUpdateCustomData: [{ permanentlyForbiddenTimes: span(1n, START + DAY) }] });
    const set = (customData: string) => message('UpdateCollection', { updateCustomData: true, customData });
    expect(world.refusal(set('new'))).toMatchObject({
      code: 5,
      message: 'canUpdateCustomData[0] forbids changing the custom data until 2030-01-02 09:00 UTC.',
    });
    expect(codeOf(world, set(''))).toBeUndefined();
    world.time += WEEK;
    expect(codeOf(world, set('new'))).toBeUndefined();
  });

  it('does not bind the message that sets it', () => {
    const world = new World(create(), message('SetManager', { manager: buyer, canUpdateManager: [FORBIDDEN] }));
    expect(codeOf(world, message('SetManager', { creator: buyer, manager, canUpdateManager: [FORBIDDEN] }))).toBe(5);
  });

  it('over ids judges only those that are added, or whose metadata changes', () => {
    const entry = (uri: string, tokenIds) => ({ uri, tokenIds });
    const world = locked(
      {
        canUpdateValidTokenIds: [{ tokenIds: [...ids(1, 100), ...ids(201, 999)], ...FORBIDDEN }],
        canUpdateTokenMetadata: [{ tokenIds: ids(1), ...FORBIDDEN }],
      },
      { tokenMetadata: [entry('a:a', ids(1, 2))] },
    );
    const grow = (end: number) =>
      codeOf(world, message('UpdateCollection', { updateValidTokenIds: true, validTokenIds: ids(1, end) }));
    const relabel = (...tokenMetadata) =>
      codeOf(world, message('UpdateCollection', { updateTokenMetadata: true, tokenMetadata }));
    expect([grow(201), grow(200)]).toEqual([5, undefined]);
    expect([relabel(entry('a:a', ids(1, 3))), relabel(entry('a:a', ids(1, 2)), entry('b:b', ids(3)))]).toEqual([
      5,
      undefined,
    ]);
  });

  it('over approvals judges the points that change, so reordering is free', () => {
    const world = locked({ canUpdateCollectionApprovals: [lock({ tokenIds: ids(1, 5) })] });
    expect(codeOf(world, setApprovals(approval('move'), minting()))).toBeUndefined();
    expect(codeOf(world, setApprovals(approval('move', {}, { tokenIds: ids(1, 9) }), minting()))).toBeUndefined();
    expect(codeOf(world, setApprovals(approval('move', {}, { tokenIds: ids(2, 9) }), minting()))).toBe(5);
    expect(codeOf(world, setApprovals(approval('move', {}, { tokenIds: ids(1, 9), customData: 'x' }), minting()))).toBe(
      5,
    );
  });

  it('is decided by the first entry that covers a point', () => {
    const world = locked({
      canUpdateCollectionApprovals: [lock({ approvalId: 'move', permanentlyForbiddenTimes: [] }), lock()],
    });
    expect(codeOf(world, setApprovals(minting()))).toBeUndefined();
    expect(world.refusal(setApprovals()).message).toBe(
      'canUpdateCollectionApprovals[1] forbids removing approval "mint" for good.',
    );
  });

  it('sees the input of a creation as a change where the chain has added mustPrioritize', () => {
    const paid = minting({ coinTransfers: [{ to: manager, coins: [badge(1)] }] });
    const world = locked({ canUpdateCollectionApprovals: [lock()] }, { collectionApprovals: [paid] });
    expect([
      codeOf(world, setApprovals(paid)),
      codeOf(world, setApprovals(...world.collection.collectionApprovals)),
    ]).toEqual([5, undefined]);
  });

  it('may be cut up or widened, but never dropped, narrowed or shadowed', () => {
    const replacedBy = (...entries) =>
      codeOf(
        locked({ canUpdateCollectionApprovals: [lock({ toListId: `!${holder}` })] }),
        setPermissions({ canUpdateCollectionApprovals: entries }),
      );
    expect([replacedBy(lock()), replacedBy(lock({ toListId: buyer }), lock({ toListId: `!${buyer}` }))]).toEqual([
      undefined,
      undefined,
    ]);
    expect([
      replacedBy(),
      replacedBy(lock({ tokenIds: ids(1, 9) })),
      replacedBy(lock({ approvalId: 'x', permanentlyForbiddenTimes: [] }), lock()),
    ]).toEqual([1504, 1504, 1504]);
  });

  it('can be asked whether it forbids something now, or for good', () => {
    const entry = (permanentlyForbiddenTimes, tokenIds = FULL) => ({
      tokenIds,
      permanentlyPermittedTimes: [],
      permanentlyForbiddenTimes,
    });
    const forADay = [entry(span(START, START + DAY))];
    expect([
      isForbiddenNow(forADay, START),
      isForbiddenForever(forADay, START),
      isForbiddenForever([entry(fromNowOn(START))], START),
    ]).toEqual([true, false, true]);
    const share = (tokenIds) => forbiddenShare([entry([], ids(1)), entry(FULL)], idRegion(tokenIds), fromNowOn(START));
    expect([share(ids(1)), share(ids(1, 2)), share(ids(2, 9))]).toEqual(['none', 'some', 'all']);
  });
});

describe("an approval's version", () => {
  const versions = (world: World) => world.collection.collectionApprovals.map(({ version }) => version);

  it('rises with each edit, ignores what is submitted, and outlives deletion', () => {
    const world = new World(create(), setApprovals(minting({}, { version: 7n }), approval('move', {}, { uri: 'a:b' })));
    expect(versions(world)).toEqual([0n, 1n]);
    world.send(setApprovals(), setApprovals(minting(), approval('move')));
    expect(versions(world)).toEqual([1n, 2n]);
  });

  it('goes on from the approval itself where the counter cannot be read', () => {
    const world = new World(create(), setApprovals(minting({}, { uri: 'a:b' }), approval('move')));
    world.state.apply([...world.state.rows('approvalVersion')].map((row) => ({ ...row, value: undefined })));
    world.send(setApprovals(minting()), setApprovals(minting(), approval('move')));
    expect(versions(world)).toEqual([2n, 1n]);
  });
});

describe('a holder', () => {
  const set = (id: string, criteria = {}, fields = {}) =>
    message('SetOutgoingApproval', { creator: holder, approval: approval(id, criteria, fields) });
  const own = (world: World) =>
    world.record(holder)?.outgoingApprovals.map(({ approvalId, version }) => `${approvalId}@${version}`);

  it('replaces an approval in place, appends a new one, and deletes only one that exists', () => {
    const world = new World(create(), set('a'), set('b'), set('a', {}, { uri: 'a:b' }));
    expect(own(world)).toEqual(['a@1', 'b@0']);
    const deletion = message('DeleteOutgoingApproval', { creator: holder, approvalId: 'a' });
    expect([codeOf(world, deletion), codeOf(world, deletion), own(world)]).toEqual([undefined, 93, ['b@0']]);
  });

  it('is bound by the permissions in the defaults', () => {
    const userPermissions = {
      canUpdateOutgoingApprovals: [lock({ approvalId: '!free' })],
      canUpdateAutoApproveAllIncomingTransfers: [FORBIDDEN],
    };
    const world = new World(create({ defaultBalances: { userPermissions } }));
    const update = (fields) => codeOf(world, message('UpdateUserApprovals', { creator: holder, ...fields }));
    expect([codeOf(world, set('a')), codeOf(world, set('free'))]).toEqual([5, undefined]);
    expect(
      [true, false].map((value) =>
        update({ updateAutoApproveAllIncomingTransfers: true, autoApproveAllIncomingTransfers: value }),
      ),
    ).toEqual([5, undefined]);
    expect(update({ updateUserPermissions: true })).toBe(1504);
  });

  it('loses to a purge only what has expired, and to others only what allows it', () => {
    const expiring = { transferTimes: span(1n, START + DAY), initiatedByListId: buyer };
    const world = new World(
      create(),
      set('plain', {}, expiring),
      set('open', { autoDeletionOptions: { allowPurgeIfExpired: true } }, expiring),
      set('theirs', { autoDeletionOptions: { allowCounterpartyPurge: true } }, expiring),
    );
    const approvalsToPurge = ['plain', 'open', 'theirs'].map((id) => named(id, 'outgoing', holder));
    const left = (creator: string) =>
      world.send(
        message('PurgeApprovals', {
          creator,
          approverAddress: holder,
          purgeExpired: true,
          purgeCounterpartyApprovals: creator !== holder,
          approvalsToPurge,
        }),
      ) && own(world);
    expect(left(holder)).toHaveLength(3);
    world.time += DAY;
    expect([left(stranger), left(buyer), left(holder)]).toEqual([['plain@0', 'theirs@0'], ['plain@0'], []]);
  });
});
