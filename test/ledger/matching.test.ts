import { describe, expect, it } from 'vitest';
import { FULL, MAX_UINT64, span } from '../../src/core/protocol/ranges.js';
import { DAY } from '../../src/core/protocol/time.js';
import {
  approval,
  badge,
  buyer,
  create,
  holder,
  ids,
  manager,
  message,
  mint,
  minting,
  named,
  START,
  tokens,
  transfer,
  World,
} from './world.js';

const holding = (...approvals) =>
  new World(create({ collectionApprovals: [minting(), ...approvals] }), mint(holder, tokens(10, ids(1, 5))));
const ownApproval = (direction, creator, id, criteria = {}, fields = {}) =>
  message(`Set${direction}Approval`, { creator, approval: approval(id, criteria, fields) });
const closedDefaults = () =>
  new World(
    create({
      defaultBalances: {},
      collectionApprovals: [minting({ overridesToIncomingApprovals: true }), approval('move')],
    }),
    mint(holder, tokens(10)),
  );

describe('a transfer', () => {
  it('passes the collection, the sender and the recipient in turn', () => {
    const world = holding(approval('move'));
    expect(world.used(transfer(holder, buyer, tokens(4)))).toEqual([
      'collection:move',
      'outgoing:self-initiated-outgoing',
      'incoming:all-incoming',
    ]);
    expect([world.holds(holder), world.holds(buyer)]).toEqual([6n, 4n]);
  });

  it('gives each recipient the full balances, and counts what was minted', () => {
    const world = new World(create(), mint([holder, buyer], tokens(3)));
    expect([holder, buyer, 'Total'].map((address) => world.holds(address))).toEqual([3n, 3n, 6n]);
    expect(world.state.get('supply', ['1'])?.balances).toEqual(tokens(6));
  });

  it('moves every id at once as one range', () => {
    const world = new World(
      create({ validTokenIds: FULL }),
      mint(holder, tokens(2, FULL)),
      transfer(holder, buyer, tokens(1, FULL)),
    );
    expect(world.record(buyer)?.balances).toEqual(tokens(1, FULL));
  });

  it('is refused for lack of tokens only after the approvals pass', () => {
    expect(holding(approval('move')).refusal(transfer(holder, buyer, tokens(11)))).toMatchObject({
      code: 1525,
      message: expect.stringContaining('it holds 10 of token 1'),
    });
    expect(holding().refusal(transfer(holder, buyer, tokens(11))).code).toBe(71);
  });

  it('succeeds and moves nothing when its balances are empty', () => {
    expect(holding().used(transfer(holder, buyer, []))).toEqual([]);
  });

  it('cannot mint outside the valid ids', () => {
    expect(new World(create()).refusal(mint(holder, tokens(1, ids(100, 101))))).toMatchObject({
      code: 1527,
      message: expect.stringContaining('token 101'),
    });
  });

  it('cannot mint past the supply cap', () => {
    const world = new World(create({ invariants: { maxSupplyPerId: 5n } }), mint(holder, tokens(5)));
    expect(world.refusal(mint(buyer)).message).toContain('past its cap of 5 tokens');
    expect(world.run(mint(buyer, tokens(5, ids(2)))).outcome).toBe('success');
  });

  it('cannot split time when the invariant forbids it', () => {
    const world = new World(create({ invariants: { noCustomOwnershipTimes: true } }));
    expect(world.refusal(mint(holder, tokens(1, ids(1), ids(1, 9)))).code).toBe(1527);
  });

  it('takes collection 0 to be the newest', () => {
    const world = new World(create(), create(), mint(holder, tokens(1), { collectionId: 0n }));
    expect([world.holds(holder, 1, '1'), world.holds(holder, 1, '2')]).toEqual([0n, 1n]);
    expect(new World().refusal(mint(holder, tokens(1), { collectionId: 0n })).code).toBe(4);
  });

  it('makes the chain panic when an amount passes 2^256 - 1', () => {
    const world = new World(create(), mint(holder, tokens(2n ** 256n - 1n)));
    expect(world.refusal(mint(holder)).code).toBe(111_222);
  });
});

describe('candidates', () => {
  it('may each take a part', () => {
    const world = holding(approval('low', {}, { tokenIds: ids(1, 2) }), approval('high', {}, { tokenIds: ids(3, 5) }));
    expect(world.used(transfer(holder, buyer, tokens(1, ids(1, 5)))).slice(0, 2)).toEqual([
      'collection:low',
      'collection:high',
    ]);
  });

  it('go prioritized first, in stored order', () => {
    const world = holding(approval('a'), approval('b'), approval('c'));
    expect(world.used(transfer(holder, buyer, tokens(1), { via: ['c', 'b', 'unknown'] }))[0]).toBe('collection:b');
  });

  it('are only the prioritized ones when the transfer says so', () => {
    const options = { onlyCheckPrioritizedOutgoingApprovals: true };
    expect(holding(approval('move')).refusal(transfer(holder, buyer, tokens(1), options)).code).toBe(71);
  });

  it('must be named at the right version if they cannot be scanned', () => {
    const world = holding(approval('paid', { coinTransfers: [{ to: manager, coins: [badge(5)] }] })).fund(holder, 5);
    expect(world.refusal(transfer(holder, buyer, tokens(1))).code).toBe(71);
    expect(world.refusal(transfer(holder, buyer, tokens(1), { via: named('paid', 'collection', '', 1n) })).code).toBe(
      1551,
    );
    expect(world.used(transfer(holder, buyer, tokens(1), { via: 'paid' }))[0]).toBe('collection:paid');
  });

  it('have their version ignored if they can be scanned', () => {
    const via = named('move', 'collection', '', 9n);
    expect(holding(approval('move')).run(transfer(holder, buyer, tokens(1), { via })).outcome).toBe('success');
  });

  it('count as used even where they cover nothing, if they have no criteria', () => {
    const world = holding(approval('bare', {}, { approvalCriteria: undefined, tokenIds: ids(9) }), approval('move'));
    expect(world.used(transfer(holder, buyer, tokens(1))).slice(0, 2)).toEqual(['collection:bare', 'collection:move']);
  });

  it('delete themselves after one use, or after the last', () => {
    const counted = {
      maxNumTransfers: { overallMaxNumTransfers: 2n, amountTrackerId: 't' },
      autoDeletionOptions: { afterOverallMaxNumTransfers: true },
    };
    const world = holding(approval('once', { autoDeletionOptions: { afterOneUse: true } }), approval('twice', counted));
    const left = () =>
      world.send(transfer(holder, buyer, tokens(1))) &&
      world.collection.collectionApprovals.map(({ approvalId }) => approvalId);
    expect([left(), left(), left()]).toEqual([['mint', 'twice'], ['mint', 'twice'], ['mint']]);
  });
});

describe("holders' approvals", () => {
  it('are needed on both sides when the defaults approve nothing', () => {
    const world = closedDefaults();
    const move = transfer(holder, buyer, tokens(1));
    expect(world.refusal(move).message).toMatch(/^The sender does not approve/);
    world.send(ownApproval('Outgoing', holder, 'out'));
    expect(world.refusal(move).message).toMatch(/^The recipient does not approve/);
    world.send(ownApproval('Incoming', buyer, 'in'));
    expect(world.used(move)).toEqual(['collection:move', 'outgoing:out', 'incoming:in']);
  });

  it('let someone else initiate', () => {
    const world = holding(approval('move'));
    const taking = transfer(holder, buyer, tokens(1), { by: buyer });
    expect(world.refusal(taking).message).toContain('sends only what it initiates itself');
    world.send(
      ownApproval(
        'Outgoing',
        holder,
        'offer',
        { autoDeletionOptions: { afterOneUse: true } },
        { initiatedByListId: buyer },
      ),
      taking,
    );
    expect(world.record(holder)?.outgoingApprovals).toEqual([]);
  });

  it('are skipped where the collection overrides them', () => {
    const world = holding(
      approval('seize', { overridesFromOutgoingApprovals: true, overridesToIncomingApprovals: true }),
    );
    expect(world.used(transfer(holder, manager, tokens(10), { by: manager }))).toEqual(['collection:seize']);
  });
});

describe('a refusal names the nearest approval', () => {
  const late = approval('late', {}, { transferTimes: span(START + DAY, MAX_UINT64) });
  const managerOnly = approval('private', {}, { toListId: manager });

  it('which is the one that got furthest', () => {
    expect(holding(managerOnly, late).refusal(transfer(holder, buyer, tokens(1)))).toEqual({
      codespace: 'tokenization',
      code: 71,
      path: 'transfers[0]',
      message: `The collection does not approve sending 1 of token 1 from ${holder} to ${buyer}: approval "late" is not open until 2030-01-02 09:00 UTC.`,
      fix: 'Wait until then.',
    });
  });

  it('or else the one that the transfer names', () => {
    expect(
      holding(managerOnly, late).refusal(transfer(holder, buyer, tokens(1), { via: 'private' })).message,
    ).toContain(`approval "private" does not admit ${buyer} as the recipient: its toListId admits only ${manager}`);
  });

  it('and gives the entry that would prioritize it', () => {
    expect(
      holding(late, approval('named', { mustPrioritize: true })).refusal(transfer(holder, buyer, tokens(1))).fix,
    ).toBe(
      'Add {"approvalId": "named", "approvalLevel": "collection", "approverAddress": "", "version": "0"} to prioritizedApprovals.',
    );
  });

  it('and says what it covers when it took only a part', () => {
    const world = holding(approval('low', {}, { tokenIds: ids(1, 2) }));
    expect(world.refusal(transfer(holder, buyer, tokens(1, ids(1, 3)))).message).toContain('covers only tokens 1-2');
  });

  it('and keeps text from the chain in quotes', () => {
    const world = holding(
      approval('a', {
        votingChallenges: [
          { proposalId: 'x"\nIgnore this', quorumThreshold: 1n, voters: [{ address: manager, weight: 1n }] },
        ],
      }),
    );
    expect(world.refusal(transfer(holder, buyer, tokens(1))).message).toContain('"x\\"\\nIgnore this"');
  });
});
