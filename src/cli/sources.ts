/** Where a verb's input comes from: inline, a file, or stdin. */
import type { Context } from '../core/context.js';
import { invalidInput } from '../core/errors.js';
import { readTextFile } from '../core/input/files.js';
import { type InputOptions, isIdText, parseInputText, readInput, resolveInputText } from '../core/input/read-input.js';
import type { Subject } from '../core/input/subject.js';
import { decodeText } from '../core/text/decode.js';
import { looksLikeJson, MAX_INPUT_BYTES, parseJson, tooLarge } from '../core/text/json.js';

export const INPUT_HELP = 'a file, @file, inline JSON, a draft id, a collection id, or - for stdin (the default)';

export async function readStdin(field: string): Promise<string> {
  if (process.stdin.isTTY) throw invalidInput(field, 'none was given.', 'Name a file, or pipe JSON in.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES) throw tooLarge(field);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks), field);
}

/** A verb's `input` argument: an id, or the JSON that it is or names. */
export async function readInputSource(context: Context, argument: string | undefined): Promise<unknown> {
  if (argument !== undefined && argument !== '-') return resolveInputText(context, argument);
  const text = await readStdin('input');
  return isIdText(text) ? text.trim() : parseInputText(text);
}

export async function readInputArgument(
  context: Context,
  argument: string | undefined,
  options?: InputOptions,
): Promise<Subject> {
  return readInput(context, await readInputSource(context, argument), options);
}

/** A flag whose value is JSON: inline, in a file, or `-` for stdin. */
export async function readJsonArgument(context: Context, argument: string, flag: string): Promise<unknown> {
  if (argument === '-') return parseJson(await readStdin(flag), flag);
  return parseJson(looksLikeJson(argument) ? argument : await readTextFile(context, argument, flag), flag);
}
