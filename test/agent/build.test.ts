import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  getTokenTypeSkillIds,
  STAND_IN_CREATOR,
  substituteCreator,
  ValidationFailedError,
} from '../../src/agent/index.js';
import { runValidationGate } from '../../src/agent/internals.js';
import { findTemplate } from '../../src/core/templates/index.js';
import { CATALOG } from '../../src/tools/catalog.js';
import { connect, scratchFolder, someAddress } from '../support/client.js';
import { serveDouble } from '../support/http-double.js';
import {
  buildToken,
  CREATOR,
  edit,
  lastAnswer,
  lastTurn,
  nameIn,
  OPEN_MINT,
  say,
  scripted,
  use,
} from './messages-server.js';

describe('a build', () => {
  test('gives the latest draft, not what the model says, and counts what it spent', async () => {
    const rename = edit({ op: 'set_collection_metadata', name: 'Stars' });
    const { agent } = await scripted([buildToken(), rename, say('{"messages": []}')]);
    const result = await agent.build('A token');
    expect(nameIn(result.transaction)).toBe('Stars');
    expect(result).toMatchObject({
      ...{ valid: true, errors: [], rounds: 3, fixRounds: 0, tokensUsed: 3300 },
      ...{ validation: { valid: true }, simulation: { valid: true } },
      trace: { cacheCreationTokens: 1200, cacheReadTokens: 6000, toolCalls: [{ name: 'build' }, { round: 1 }] },
      transaction: {
        messages: [{ typeUrl: '/tokenization.MsgUniversalUpdateCollection', value: { creator: CREATOR } }],
      },
    });
    expect(result.costUsd).toBeCloseTo((3 * (1000 * 3 + 100 * 15 + 400 * 3.75 + 2000 * 0.3)) / 1e6, 10);
    expect(result.designDecisions!.summary.pass).toBeGreaterThan(0);
    expect(`${result}`).toMatch(/^Valid transaction, after 3 rounds/);
  });

  test.each(getTokenTypeSkillIds())("of the %s template's example passes the gate with no funds", async (template) => {
    const { agent } = await scripted([use('build', { template, params: findTemplate(template).example })]);
    expect(await agent.build('Make it')).toMatchObject({ valid: true, fixRounds: 0, simulation: { valid: true } });
  });

  test("hands over all of a quest's codes, after an edit too", async () => {
    const quest = use('build', { template: 'quest', params: { ...findTemplate('quest').example, maxClaims: '300' } });
    const { agent } = await scripted([quest, edit({ op: 'set_collection_metadata', name: 'Hunt' })]);
    const { details, transaction } = await agent.build('A quest');
    expect(details!.codes).toHaveLength(300);
    expect(JSON.stringify(transaction)).toContain(details!.root);
  });

  test('says so when the model named another signer', async () => {
    const { agent } = await scripted([buildToken({ creator: someAddress(1) })]);
    expect((await agent.build('A token')).warnings[0]!.message).toContain(`signed by ${someAddress(1)}`);
  });

  test('keeps what the model flags for review', async () => {
    const flag = { kind: 'assumption', severity: 'low', message: 'No image was given.', chosen: 'None' };
    const { agent } = await scripted([use('flag_review_item', flag), buildToken()]);
    expect((await agent.build('A token')).reviewFlags).toEqual([flag]);
  });
});

describe('with no creator', () => {
  const anonymous = { defaultCreatorAddress: undefined };

  test('whoever signs becomes the creator and the manager', async () => {
    const { agent } = await scripted(
      [use('edit_draft', { operations: [{ op: 'set_token_ids', tokenIds: '1' }] })],
      anonymous,
    );
    const { transaction, reviewFlags } = await agent.build('An empty collection');
    expect(transaction.messages[0]!.value).toMatchObject({ creator: '', manager: '' });
    expect(reviewFlags).toEqual([]);
    const { data } = await connect();
    const { collectionId } = await data('deploy', { input: transaction });
    const { address } = await data('sandbox', { action: 'status' });
    expect((await data('get_collection', { collectionId })).collection.manager).toBe(address);
  });

  test('a rule that names the creator is flagged, and can be filled in', async () => {
    const { agent } = await scripted([buildToken()], anonymous);
    const result = await agent.build('A token');
    expect(result.reviewFlags).toMatchObject([
      { severity: 'high', fieldPath: expect.stringContaining('initiatedByListId') },
    ]);
    expect(result.warnings[0]!.message).toContain(STAND_IN_CREATOR);
    expect(`${result}`).toContain('Do not sign this as it is');
    expect((await agent.validate(result.transaction)).warnings[0]).toEqual(result.warnings[0]);
    const signable = substituteCreator(result.transaction, CREATOR);
    expect(JSON.stringify(signable)).not.toContain(STAND_IN_CREATOR);
    expect(signable.messages[0]!.value.creator).toBe(CREATOR);
    expect((await agent.validate(signable)).valid).toBe(true);
  });

  test('a dummy address counts as none', async () => {
    const { agent } = await scripted([buildToken()], { defaultCreatorAddress: 'bb1example-creator' });
    const { transaction, warnings } = await agent.build('A token');
    expect(transaction.messages[0]!.value.creator).toBe('');
    expect(warnings).toContainEqual({ category: 'options', message: expect.stringContaining('not a real address') });
  });

  test("the user's key, network and data folder are not touched", async () => {
    const home = scratchFolder();
    vi.stubEnv('BADGESMITH_HOME', home).stubEnv('HOME', home).stubEnv('BADGESMITH_NETWORK', 'no-such-network');
    vi.stubEnv('BITBADGES_PRIVATE_KEY', '11'.repeat(32));
    const { agent, sent } = await scripted([use('get_balance', {}), buildToken()], anonymous);
    await agent.build('A token');
    expect(lastAnswer(sent(1))).toMatchObject({ network: 'sandbox', data: { address: STAND_IN_CREATOR } });
    expect(readdirSync(home)).toEqual([]);
  });
});

describe('the tools', () => {
  test("are the server's own definitions, of those that only read", async () => {
    const { agent, sent } = await scripted([buildToken()]);
    await agent.build('A token');
    const offered = sent(0).tools.filter(({ name }) => name !== 'flag_review_item');
    expect(offered).toHaveLength(11);
    for (const { name, description, input_schema } of offered) {
      const listed = CATALOG.find(({ listing }) => listing.name === name)!.listing;
      expect([description, input_schema, true]).toEqual([
        listed.description,
        listed.inputSchema,
        listed.annotations!.readOnlyHint,
      ]);
    }
  });

  test('neither sign nor read a file, even when the model asks', async () => {
    const file = join(scratchFolder(), 'mine.json');
    writeFileSync(file, '{"messages": []}');
    const { agent, sent } = await scripted([
      use('deploy', { input: '1' }),
      use('explain', { input: file }),
      buildToken(),
    ]);
    await agent.build('A token');
    expect(lastTurn(sent(1))).toMatchObject([{ is_error: true, content: expect.stringContaining('There is no tool') }]);
    expect(lastAnswer(sent(2)).error.code).toBe('file_not_allowed');
  });

  test('can be removed by our names and by the official ones', async () => {
    const remove = ['explain', 'simulate_transaction', 'build_claim', 'set_valid_token_ids', 'serch_docs'];
    const { agent, sent } = await scripted([buildToken(), edit({ op: 'set_token_ids', tokenIds: '1-2' })], {
      tools: { remove },
    });
    const { warnings, simulation } = await agent.build('A token');
    expect(['explain', 'simulate', 'check'].map(agent.tools.has)).toEqual([false, false, true]);
    expect(lastAnswer(sent(2)).error.message).toContain('switched off');
    expect(simulation).toEqual({ valid: true });
    expect(warnings.filter(({ category }) => category === 'options')).toMatchObject([
      { message: expect.stringContaining('"search_docs"') },
    ]);
  });

  test("can be added, and one's failure goes to the model", async () => {
    const definition = { name: 'price', description: 'A price', input_schema: { type: 'object' as const } };
    const execute = ({ item }, context) =>
      item ? { item, price: 5n, ...context } : Promise.reject(new Error('Which?'));
    const { agent, sent } = await scripted([use('price', { item: 'hat' }), use('price', {}), buildToken()], {
      tools: { add: [{ definition, execute }] },
    });
    await agent.build('A token', { sessionId: 'shop' });
    expect(lastAnswer(sent(1))).toEqual({ item: 'hat', price: '5', sessionId: 'shop', callerAddress: CREATOR });
    expect(lastAnswer(sent(2))).toEqual({ error: 'Which?' });
  });
});

describe('the gate', () => {
  const dangerous = [use('edit_draft', { operations: [{ op: 'set_token_ids', tokenIds: '1' }, OPEN_MINT] }), say()];
  const located = { path: expect.stringMatching(/^messages\[\d\]/), fixHint: expect.stringMatching(/\w/) };

  test('sends a critical finding back to be fixed', async () => {
    const { agent, sent } = await scripted([...dangerous, edit({ op: 'remove_approval', approvalId: 'open' })]);
    expect(await agent.build('A token')).toMatchObject({ valid: true, fixRounds: 1, rounds: 4 });
    expect(lastTurn(sent(2))[0].text).toMatch(/\[review\] messages\[0\]/);
  });

  test('throws in strict mode what it returns in lenient mode', async () => {
    const thrown = await (await scripted(dangerous)).agent.build('A token').catch((error) => error);
    const result = await (await scripted(dangerous, { validation: 'lenient' })).agent.build('A token');
    expect(thrown).toBeInstanceOf(ValidationFailedError);
    expect(thrown).toMatchObject({
      code: 'VALIDATION_FAILED',
      statusCode: 400,
      errors: result.errors,
      transaction: result.transaction,
    });
    expect(result).toMatchObject({ valid: false, fixRounds: 3, errors: [{ code: 'review', ...located }] });

    const acknowledge = [result.errors[0]!.finding!];
    expect((await (await scripted(dangerous)).agent.build('A token', { acknowledge })).valid).toBe(true);
  });

  test('is skipped when validation is off', async () => {
    const { agent } = await scripted(dangerous, { validation: 'off' });
    expect(await agent.build('A token')).toMatchObject({
      valid: true,
      fixRounds: 0,
      validation: null,
      simulation: null,
    });
  });

  test('asks again of a model that only talked', async () => {
    const { agent } = await scripted([say('Which name?'), buildToken()]);
    expect(await agent.build('A token')).toMatchObject({ valid: true, fixRounds: 1 });
  });

  test.each([
    ['validation', { op: 'set_token_ids', tokenIds: '1' }, (value) => Object.assign(value, { manager: 'bb1typo' })],
    ['standards', { op: 'set_standards', standards: ['Bounty'] }, () => {}],
    ['simulation', { op: 'add_transfer', from: someAddress(1), baseAmount: '1' }, () => {}],
  ])('finds a fault of %s, with its path and fix', async (code, operation, spoil) => {
    const { agent } = await scripted([buildToken(), edit(operation)], { validation: 'off' });
    const { transaction } = await agent.build('A token');
    spoil(transaction.messages[0]!.value);
    const { valid, errors } = await agent.validate(transaction);
    expect([valid, errors]).toEqual([false, expect.arrayContaining([expect.objectContaining({ code, ...located })])]);
  });

  test.each([null, 'no', {}, { messages: [] }, { messages: [{ typeUrl: 'x' }] }])(
    'refuses %j without throwing',
    async (transaction) => {
      expect(await runValidationGate({ transaction })).toMatchObject({
        valid: false,
        errors: [{ code: 'validation' }],
      });
    },
  );

  test("runs the caller's simulator too", async () => {
    const simulate = vi
      .fn()
      .mockResolvedValueOnce({ valid: false, error: 'Out of gas' })
      .mockResolvedValue({ valid: true, gasUsed: '9' });
    const { agent, sent } = await scripted([buildToken()], { simulate });
    expect(await agent.build('A token')).toMatchObject({ fixRounds: 1, simulation: { gasUsed: '9' } });
    expect(lastTurn(sent(2))[0].text).toContain('Out of gas');
    expect(simulate.mock.calls[0]![1]).toMatchObject({ creatorAddress: CREATOR });
  });
});

describe('an update', () => {
  async function liveCollection() {
    const mcp = await connect();
    const { draft } = await mcp.data('build', { template: 'fungible-token', params: { name: 'Points' } });
    await mcp.data('deploy', { input: draft });
    return { ...mcp, collection: (await mcp.data('get_collection', { collectionId: '1' })).collection };
  }
  const rename = use('edit_draft', { input: '1', operations: [{ op: 'set_collection_metadata', name: 'Stars' }] });
  const options = { defaultCreatorAddress: undefined, autoInferTokenType: true };

  test('changes only what was asked, as the manager, and may not rebuild', async () => {
    const { collection, data } = await liveCollection();
    const { agent, sent } = await scripted([buildToken(), say(), rename], {
      ...options,
      onChainSnapshotFetcher: async () => collection,
    });
    const result = await agent.build('Rename it', { existingCollectionId: '1' });
    expect(result).toMatchObject({
      fixRounds: 1,
      inferredTokenType: 'fungible-token',
      inferredTokenTypeSource: 'standards',
    });
    expect(sent(0).system[0].text).toContain('Do not rebuild');
    await data('deploy', { input: result.transaction });
    const after = (await data('get_collection', { collectionId: '1' })).collection;
    expect(after).toEqual({ ...collection, collectionMetadata: { customData: expect.stringContaining('Stars') } });
  });

  test('takes the collection from the hosted API, and spends nothing on one that is not there', async () => {
    const { collection } = await liveCollection();
    const api = await serveDouble(({ path }) =>
      path === '/api/v0/collection/1' ? { body: { collection } } : { status: 404 },
    );
    const { agent, requests } = await scripted([rename], { ...options, bitbadgesApiUrl: api.url });
    await expect(agent.build('Rename it', { existingCollectionId: '2' })).rejects.toMatchObject({
      code: 'COLLECTION_UNAVAILABLE',
    });
    expect(requests).toEqual([]);
    expect(nameIn((await agent.build('Rename it', { existingCollectionId: '1' })).transaction)).toBe('Stars');
  });
});
