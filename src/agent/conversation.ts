/** The history in the Messages API's terms, and the rules that the API sets for it. */

import { isJsonObject } from '../core/text/json.js';
import { jsonIn } from '../core/text/quiet-json.js';

export interface Block {
  readonly type: string;
  readonly [field: string]: unknown;
}

export interface TextBlock extends Block {
  readonly type: 'text';
  readonly text: string;
}

export interface Message {
  readonly role: 'user' | 'assistant';
  readonly content: string | readonly Block[];
}

export const CACHE_MARK = { cache_control: { type: 'ephemeral' } } as const;

/** The results of this many rounds stay whole. */
const RECENT_ROUNDS = 3;
const SHORT_RESULT = 1500;

export function textBlock(text: string): TextBlock {
  return { type: 'text', text };
}

function blocksOf({ content }: Pick<Message, 'content'>): readonly Block[] {
  return typeof content === 'string' ? [textBlock(content)] : content;
}

export function textOf(blocks: readonly Block[]): string {
  return blocks.flatMap(({ type, text }) => (type === 'text' ? [text] : [])).join('\n\n');
}

/** Roles must alternate, so after tool results that were never answered the new turn joins them. */
export function addUserTurn(messages: Message[], content: readonly Block[]): void {
  const last = messages.at(-1);
  if (last?.role === 'user') messages[messages.length - 1] = { ...last, content: [...blocksOf(last), ...content] };
  else messages.push({ role: 'user', content });
}

/** A request may hold four cache marks, so those of earlier builds must go. */
export function withoutCacheMarks(messages: readonly Message[]): Message[] {
  return messages.map((message) => ({
    ...message,
    content: blocksOf(message).map(({ cache_control: _mark, ...block }) => block as Block),
  }));
}

/** The history with the long results of old rounds cut down to what is still needed, above all draft ids. */
export function compressOldToolResults(messages: readonly Message[]): Message[] {
  const rounds = messages.filter((message) => blocksOf(message).some(({ type }) => type === 'tool_result'));
  const old = new Set(rounds.slice(0, -RECENT_ROUNDS));
  return messages.map((message) =>
    old.has(message) ? { ...message, content: blocksOf(message).map(summarised) } : message,
  );
}

function summarised(block: Block): Block {
  const { type, content } = block;
  if (type !== 'tool_result' || typeof content !== 'string' || content.length <= SHORT_RESULT) return block;
  const answer = jsonOrText(content);
  const { draft, summary, verdict } = isJsonObject(answer) && isJsonObject(answer.data) ? answer.data : ({} as Block);
  const kept = draft ? { draft, summary, verdict } : { start: content.slice(0, 300) };
  return {
    ...block,
    content: JSON.stringify({ ...kept, note: 'An old result, shortened. Call again for all of it.' }),
  };
}

export function jsonOrText(text: string): unknown {
  return jsonIn(text) ?? text;
}
