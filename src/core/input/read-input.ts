import { parseId } from '../arguments/fields.js';
import { requireCollection } from '../chain/collections.js';
import type { Context } from '../context.js';
import { type BadgesmithError, invalidInput } from '../errors.js';
import { memberPath, type ReadProblem, readJson } from '../protocol/codec/read-json.js';
import { TokenCollection } from '../protocol/schema/index.js';
import { isJsonObject, type JsonObject, looksLikeJson, parseJson } from '../text/json.js';
import { listOf, quote } from '../text/quote.js';
import { suggest } from '../text/suggest.js';
import { isDraftId, loadDraft } from './drafts.js';
import { readTextFile } from './files.js';
import { readTransaction } from './read-transaction.js';
import { type CollectionSubject, type Subject, subjectOf } from './subject.js';

export interface InputOptions {
  /** Who signs a message that names nobody. Default: the configured account. */
  readonly signer?: string | undefined;
  /** Refuses a collection id, which would need the network. */
  readonly offline?: boolean;
}

/** What may stand beside `messages`. None of it is part of a message. */
const TRANSACTION_KEYS = [
  'memo',
  'fee',
  'draft',
  'creatorAddress',
  'timeout_height',
  'extension_options',
  'non_critical_extension_options',
  'unordered',
  'timeout_timestamp',
];

/**
 * Reads an `input`: a draft id, a collection id, a file path, a message, a list of messages, a collection,
 * an envelope around one of those, or any of them as JSON text.
 */
export async function readInput(context: Context, input: unknown, options: InputOptions = {}): Promise<Subject> {
  const isText = typeof input === 'string' || typeof input === 'number';
  const source = isText ? await resolveInputText(context, String(input)) : input;
  if (typeof source !== 'string') return readValue(context, source, options);
  if (/^#?\d+$/.test(source)) return liveCollection(context, parseId(source, 'input'), options);
  return subjectOf(await loadDraft(context, source, 'input'));
}

/** Whether text is the id of a collection, a draft or a saved scenario. */
export function isIdText(text: string): boolean {
  return /^(?:#?\d+|(?:draft|scenario)_\w*)$/.test(text.trim());
}

/** An id as it stands, or else the JSON that the text is, or that the file which it names holds. */
export async function resolveInputText(context: Context, typed: string): Promise<unknown> {
  const text = typed.trim().replace(/^"([\w#]+)"$/, '$1');
  if (text === '') throw notAnInput('it is empty.');
  if (isIdText(text)) return text;
  const isJson = looksLikeJson(text) || /^"\s*[{[]/.test(text) || text.includes('\n');
  return parseInputText(isJson ? text : await readTextFile(context, text, 'input'));
}

/** The content of a file or a pipe, which is never taken for the name of another file. */
export function parseInputText(text: string): unknown {
  const parsed = parseJson(text, 'input');
  const value = typeof parsed === 'string' && looksLikeJson(parsed) ? parseJson(parsed, 'input') : parsed;
  if (typeof value !== 'object') throw notAnInput('it is not a JSON object.');
  return value;
}

async function readValue(context: Context, value: unknown, options: InputOptions): Promise<Subject> {
  if (Array.isArray(value)) return readTransaction(context, value, options.signer);
  if (!isJsonObject(value)) throw notAnInput('it is not a JSON object.');
  if ('ok' in value && 'data' in value) return readValue(context, envelopeData(value), options);
  if ('messages' in value) return readMessageList(context, value, options);
  if (['typeUrl', 'type_url', '@type', 'value'].some((key) => key in value)) {
    return readTransaction(context, value, options.signer);
  }
  if (typeof value.draft === 'string' && isDraftId(value.draft)) return readInput(context, value.draft, options);
  const wrapped = [value.collection, value.transaction, value.tx, value.body].find(isJsonObject);
  if (wrapped) return readValue(context, wrapped, options);
  if (Object.keys(value).some((key) => /^(?:collection_?approvals|valid_?token_?ids)$/i.test(key))) {
    return pastedCollection(context, value);
  }
  throw notAnInput('it has neither typeUrl, nor messages, nor the fields of a collection.');
}

function envelopeData({ ok, data, error }: JsonObject): unknown {
  if (ok !== false) return data;
  const reason = isJsonObject(error) && typeof error.message === 'string' ? `: ${quote(error.message, 300)}` : '';
  throw invalidInput('input', `it is the answer of a command that failed${reason}.`, 'Mend that command first.');
}

async function readMessageList(context: Context, json: JsonObject, options: InputOptions): Promise<Subject> {
  const { messages, ...rest } = json;
  if (!Array.isArray(messages))
    throw invalidInput('messages', 'it is not a list.', 'Write "messages": [{typeUrl, value}].');
  const subject = await readTransaction(context, messages, options.signer);
  const unused = ['memo', 'fee'].filter((key) => rest[key]);
  if (unused.length > 0) {
    const message = `The input's ${listOf(unused)} will not be used: only its messages are read, and the node sets the fee.`;
    context.warn({ code: 'transaction_field_unused', message });
  }
  const strays = Object.keys(rest).filter((key) => !TRANSACTION_KEYS.includes(key));
  const problems = strays.slice(0, 20).map((key): ReadProblem => {
    const fix = suggest(key, ['messages', 'memo', 'fee']);
    return {
      code: 'unknown_field',
      path: memberPath('', key),
      message: `A transaction has no field ${quote(key)}.`,
      fix,
    };
  });
  return { ...subject, problems: [...subject.problems, ...problems] };
}

async function liveCollection(context: Context, id: bigint, options: InputOptions): Promise<CollectionSubject> {
  if (options.offline) {
    throw invalidInput(
      'input',
      'a collection id needs the network, and a structural check is offline.',
      'Use the depth review or full.',
    );
  }
  return { kind: 'collection', collection: await requireCollection(context, id, 'input'), problems: [], live: true };
}

/** The hosted API and later releases add fields to a collection. It is only ever read, so they are named, not refused. */
function pastedCollection(context: Context, json: JsonObject): CollectionSubject {
  if ('creator' in json && !('createdBy' in json)) {
    throw invalidInput(
      'input',
      "it has a message's fields but no typeUrl.",
      'Wrap it: {"typeUrl": "/tokenization.MsgCreateCollection", "value": {…}}.',
    );
  }
  const problems: ReadProblem[] = [];
  const collection = readJson(TokenCollection, json, '', problems);
  const isAddition = ({ code, path }: ReadProblem): boolean => code === 'unknown_field' && !path.includes('Criteria.');
  const additions = problems.filter(isAddition).map(({ path }) => path);
  if (additions.length > 0) {
    const shown = `${additions.slice(0, 10).join(', ')}${additions.length > 10 ? ` and ${additions.length - 10} more` : ''}`;
    context.warn({
      code: 'fields_not_read',
      message: `These are not fields of an on-chain collection, and were not read: ${shown}.`,
    });
  }
  return { kind: 'collection', collection, problems: problems.filter((problem) => !isAddition(problem)), live: false };
}

function notAnInput(cause: string): BadgesmithError {
  return invalidInput(
    'input',
    cause,
    'Pass a draft id, a collection id, a file path, {typeUrl, value} or {messages: […]}.',
  );
}
