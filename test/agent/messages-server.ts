import { beforeEach, vi } from 'vitest';
import { BitBadgesBuilderAgent, type BitBadgesBuilderAgentOptions } from '../../src/agent/index.js';
import { someAddress } from '../support/client.js';
import { type Reply, serveDouble } from '../support/http-double.js';

export const KEY = 'key-for-the-scripted-server';
export const CREATOR = someAddress(7);

// No test may find the developer's own credentials or services.
beforeEach(() => {
  vi.unstubAllEnvs();
  for (const name of Object.keys(process.env))
    if (/^(?:ANTHROPIC|BITBADGES|BADGESMITH)_/.test(name)) vi.stubEnv(name, undefined);
});

type Step = Reply | ((body: any) => Reply | Promise<Reply>);

const usage = {
  input_tokens: 1000,
  output_tokens: 100,
  cache_creation_input_tokens: 400,
  cache_read_input_tokens: 2000,
};

export const reply = (content: object[], stop_reason: string): Reply => ({
  body: { id: 'msg_1', type: 'message', role: 'assistant', content, stop_reason, usage },
});
export const say = (text = 'Done.') => reply([{ type: 'text', text }], 'end_turn');

let calls = 0;
export const toolUse = (name: string, input: object) => ({ type: 'tool_use', id: `toolu_${++calls}`, name, input });
export const use = (name: string, input: object) => reply([toolUse(name, input)], 'tool_use');
export const buildToken = (params = {}) =>
  use('build', { template: 'fungible-token', params: { name: 'Points', ...params } });

/** Edits the newest draft that the conversation names, as a model would. */
export const edit =
  (...operations: object[]) =>
  (body) =>
    use('edit_draft', {
      input: JSON.stringify(body.messages)
        .match(/draft_\w{20}/g)
        ?.at(-1),
      operations,
    });

export const fail = (status: number, message = 'No'): Reply => ({
  status,
  headers: { 'retry-after': '0' },
  body: { type: 'error', error: { type: 'api_error', message } },
});

const blocksOf = ({ content }) => (typeof content === 'string' ? [{ type: 'text', text: content }] : content);
export const lastTurn = (body) => blocksOf(body.messages.at(-1));
export const lastAnswer = (body) => JSON.parse(lastTurn(body)[0].content);
export const cacheMarks = (body) =>
  [body.system ?? [], body.tools ?? [], body.messages.flatMap(blocksOf)].flat().filter((part) => part.cache_control);

/** What the real API answers 400 to. Here it fails the test. */
export function assertAcceptable(body) {
  const rule = (holds: boolean, name: string) => {
    if (!holds) throw new Error(`The request breaks a rule of the API: ${name}`);
  };
  const idsOf = (message, type: string, key: string) =>
    message ? blocksOf(message).flatMap((block) => (block.type === type ? [block[key]] : [])) : [];
  const { model, max_tokens, messages, tools = [] } = body;
  rule(typeof model === 'string' && max_tokens > 0, 'model and max_tokens are required');
  rule(cacheMarks(body).length <= 4, 'at most four cache marks');
  rule(new Set(tools.map(({ name }) => name)).size === tools.length, 'tool names are unique');
  for (const { name, input_schema: schema } of tools) {
    rule(
      /^[\w-]{1,128}$/.test(name) && schema.type === 'object' && !schema.anyOf,
      'a tool has a name and an object schema',
    );
  }
  rule(messages.length % 2 === 1, 'the last turn is the user’s');
  messages.forEach((message, at) => {
    const blocks = blocksOf(message);
    const results = idsOf(message, 'tool_result', 'tool_use_id');
    rule(message.role === (at % 2 === 0 ? 'user' : 'assistant'), 'roles alternate');
    rule(blocks.length > 0 && blocks.every(({ type, text }) => type !== 'text' || text.trim()), 'nothing is blank');
    rule(results.join() === idsOf(messages[at - 1], 'tool_use', 'id').join(), 'tool results pair with tool uses');
    rule(
      blocks.slice(0, results.length).every(({ type }) => type === 'tool_result'),
      'tool results come first',
    );
  });
}

/** A Messages API that answers with the steps in order, and after the last of them says that it is done. */
export async function serveMessages(steps: Step[]) {
  const pending = [...steps];
  const { url, requests } = await serveDouble(({ path, headers, body }) => {
    if (path !== '/v1/messages' || !headers['anthropic-version']) return fail(404);
    if (headers['x-api-key'] !== KEY && !headers.authorization?.endsWith(KEY)) return fail(401, 'invalid x-api-key');
    assertAcceptable(body);
    const step = pending.shift() ?? say();
    return typeof step === 'function' ? step(body) : step;
  });
  return { url, requests, sent: (at: number) => requests.at(at)!.body };
}

/** An agent on the real SDK, against a scripted server. It knows its creator and infers nothing, unless told to. */
export async function scripted(steps: Step[], options: BitBadgesBuilderAgentOptions = {}) {
  const server = await serveMessages(steps);
  const defaults = { anthropicKey: KEY, defaultCreatorAddress: CREATOR, autoInferTokenType: false };
  return { ...server, agent: new BitBadgesBuilderAgent({ ...defaults, ...options, anthropicBaseUrl: server.url }) };
}

/** An approval that lets anyone mint without limit, which is a critical finding. */
export const OPEN_MINT = {
  op: 'add_approval',
  approval: {
    ...{ approvalId: 'open', fromListId: 'Mint', toListId: 'All', initiatedByListId: 'All' },
    approvalCriteria: { overridesFromOutgoingApprovals: true },
  },
};

export const nameIn = ({ messages }) => JSON.parse(messages[0].value.collectionMetadata.customData).name;
