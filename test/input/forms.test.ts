import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readInput } from '../../src/core/input/read-input.js';
import { runnableDraft } from '../../src/core/input/subject.js';
import { createContext } from '../../src/core/services.js';
import { connect, scratchFolder, someAddress, testServices } from '../support/client.js';

const value = { creator: someAddress(1), storeId: '4' };
const message = { typeUrl: '/tokenization.MsgDeleteDynamicStore', value };
const expected = [{ type: 'DeleteDynamicStore', value: { ...value, storeId: 4n } }];
const printed = { '@type': message.typeUrl, creator: value.creator, store_id: 4 };

function saved(content: string | Buffer) {
  const path = join(scratchFolder(), 'my transaction.json');
  writeFileSync(path, content);
  return path;
}

const read = async (input, caller = {}) =>
  runnableDraft(await readInput(createContext(testServices(), caller), input)).messages;

describe('an input', () => {
  it.each([
    ['a message', message],
    ['a list', [message]],
    ['a transaction', { messages: [message], memo: '' }],
    ['an envelope', { ok: true, data: message, warnings: [], error: null }],
    ['a transaction as a node prints it', { tx: { body: { messages: [printed], timeout_height: '0' } } }],
  ])('may be %s, as it is, as JSON text or in a file', async (_name, input) => {
    const text = JSON.stringify(input, null, 2);
    const path = saved(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
    const forms = [
      input,
      text,
      JSON.stringify(text),
      `\`\`\`json\n${text}\n\`\`\``,
      path,
      `@${path}`,
      `"${path}"`,
      pathToFileURL(path).href,
    ];
    for (const form of forms) expect(await read(form)).toEqual(expected);
  });

  it.each([
    [{ messages: [message], mesages: [] }, /no field "mesages"/],
    [{ messages: [] }, /holds 0 messages/],
    [{ ok: false, data: null, error: { message: 'no limit' } }, /command that failed: "no limit"/],
    [{ creator: 'x', collectionApprovals: [] }, /no typeUrl/],
    ['draft_0000', /no draft/],
    ['missing.json', /no such file/],
    ['', /empty/],
  ])('is refused when it is %j', (input, cause) => expect(read(input)).rejects.toThrow(cause));

  it('never repeats the content of a file that is no transaction', async () => {
    for (const content of ['{"mnemonic": "abandon ability"}', 'KEY=abandon', '"abandon ability"']) {
      const error = await read(saved(content)).catch((failure) => failure);
      expect(error.code).toBe('invalid_input');
      expect(error.message + error.hint).not.toContain('abandon');
    }
  });

  it('is read only from the allowed folders, where there are such, links included', async () => {
    const [inside, outside] = [saved(JSON.stringify(message)), saved(JSON.stringify(message))];
    const caller = { readableFolders: [join(inside, '..')] };
    symlinkSync(outside, `${inside}.link`);
    expect(await read(inside, caller)).toEqual(expected);
    for (const path of [outside, `${inside}.link`, `${outside}.absent`]) {
      await expect(read(path, caller)).rejects.toMatchObject({ code: 'file_not_allowed' });
    }
  });

  it('gets the configured account where it names no creator, and says so', async () => {
    const { call } = await connect();
    const answer = await call('simulate', { input: { typeUrl: '/tokenization.MsgCreateDynamicStore', value: {} } });
    expect(answer).toMatchObject({ data: { success: true }, warnings: [{ code: 'creator_filled_in' }] });
  });
});
