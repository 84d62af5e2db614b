import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FileStore, MemoryStore, STAND_IN_CREATOR } from '../../src/agent/index.js';
import { scratchFolder } from '../support/client.js';
import { buildToken, CREATOR, edit, nameIn, say, scripted } from './messages-server.js';

const rename = (name: string) => edit({ op: 'set_collection_metadata', name });

describe('a session', () => {
  test('is kept apart from others, and its builds take turns', async () => {
    const { agent } = await scripted([buildToken(), say(), rename('Stars'), say()], { validation: 'lenient' });
    const results = await Promise.all(['Make', 'Rename'].map((prompt) => agent.build(prompt, { sessionId: 'a' })));
    expect(results.map(({ transaction }) => nameIn(transaction))).toEqual(['Points', 'Stars']);
    expect((await agent.build('Nothing', { sessionId: 'b' })).transaction).toEqual({ messages: [] });
  });

  test('takes a creator that is named later', async () => {
    const { agent } = await scripted([buildToken()], { defaultCreatorAddress: undefined });
    const { sessionId } = await agent.build('A token');
    const { transaction } = await agent.build('It is mine', { sessionId, creatorAddress: CREATOR });
    expect(JSON.stringify(transaction)).not.toContain(STAND_IN_CREATOR);
    expect(transaction.messages[0]!.value).toMatchObject({ creator: CREATOR, manager: CREATOR });
  });

  test("opens in the official agent's form", async () => {
    const { transaction } = await (await scripted([buildToken()])).agent.build('A token');
    const sessionStore = new MemoryStore();
    const messages = [
      { role: 'user', content: 'A token' },
      { role: 'assistant', content: 'Done.' },
    ];
    await sessionStore.set('old', JSON.stringify({ messages, transaction, tokensUsed: 5, reviewFlags: [] }));
    const { agent } = await scripted([rename('Stars')], { sessionStore });
    expect(nameIn((await agent.build('Rename', { sessionId: 'old', mode: 'refine' })).transaction)).toBe('Stars');
    expect(JSON.parse((await sessionStore.get('old'))!).tokensUsed).toBe(2205);
  });

  test.each(['{"messages": [', '{"messages": [], "format": 2}'])(
    'that cannot be read is refused and kept: %s',
    async (text) => {
      const sessionStore = new MemoryStore();
      await sessionStore.set('bad', text);
      const { agent } = await scripted([], { sessionStore });
      await expect(agent.build('More', { sessionId: 'bad' })).rejects.toMatchObject({ code: 'INVALID_SESSION' });
      expect(await sessionStore.get('bad')).toBe(text);
    },
  );

  test('that cannot be stored does not cost the result', async () => {
    const sessionStore = Object.assign(new MemoryStore(), { set: () => Promise.reject(new Error('Full')) });
    const { warnings } = await (await scripted([buildToken()], { sessionStore })).agent.build('A token');
    expect(warnings).toContainEqual({ category: 'session', message: expect.stringContaining('Full') });
  });
});

describe('the stores', () => {
  test.each([() => new MemoryStore(), () => new FileStore({ dir: scratchFolder() })])(
    'expire and delete (%#)',
    async (open) => {
      const store = open();
      await Promise.all([store.set('brief', '1', { ttlSeconds: 60 }), store.set('kept', '2'), store.set('gone', '3')]);
      await store.delete('gone');
      expect(await store.get('brief')).toBe('1');
      const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 61_000);
      onTestFinished(() => clock.mockRestore());
      expect(await Promise.all(['brief', 'kept', 'gone'].map((key) => store.get(key)))).toEqual([null, '2', null]);
    },
  );

  test('FileStore keeps any key inside its folder, for its owner alone', async () => {
    const dir = join(scratchFolder(), 'sessions');
    for (const key of ['../a', '.._a', 'A', 'a']) await new FileStore({ dir }).set(key, key);
    expect(readdirSync(dir).map((name) => statSync(join(dir, name)).mode & 0o777)).toEqual(Array(4).fill(0o600));
  });
});
