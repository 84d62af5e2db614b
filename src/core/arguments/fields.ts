/** The kinds of argument that tools, templates and actions share. Each is text outside and an exact value inside. */
import { z } from 'zod';
import { BadgesmithError, invalidInput } from '../errors.js';
import { parseAddress } from '../protocol/addresses.js';
import { parseCount } from '../protocol/amounts.js';
import { parseCoin } from '../protocol/coins.js';
import { MAX_UINT64, parseIds } from '../protocol/ranges.js';
import { parseDuration, parseTime } from '../protocol/time.js';
import { quote } from '../text/quote.js';

type Parser<Value> = (typed: string, path: string) => Value;

/** A text field read by one of the protocol's parsers, whose error then names the field's full path. */
export function parsedText<Value>(parse: Parser<Value>): z.ZodType<Value, string> {
  return z.string().transform((typed, issues) => {
    const attempt = (path: string): Value | BadgesmithError => {
      try {
        return parse(typed, path);
      } catch (error) {
        if (error instanceof BadgesmithError) return error;
        throw error;
      }
    };
    const result = attempt('value');
    if (!(result instanceof BadgesmithError)) return result;
    // zod tells a transform nothing of where it is, so the reader makes the error again once it knows.
    issues.addIssue({ code: 'custom', message: result.message, params: { errorAt: attempt } });
    return z.NEVER;
  });
}

export function parseId(typed: string, path: string): bigint {
  const digits = typed.trim().replace(/^#/, '');
  if (/^[1-9]\d{0,19}$/.test(digits) && BigInt(digits) <= MAX_UINT64) return BigInt(digits);
  throw invalidInput(path, `${quote(typed)} is not an id.`, 'Ids are whole numbers from 1, such as "12".');
}

export const address = parsedText(parseAddress);
export const coin = parsedText(parseCoin);
export const count = parsedText(parseCount);
export const duration = parsedText(parseDuration);
export const time = parsedText(parseTime);
export const tokenIds = parsedText(parseIds);
/** A collection's or a dynamic store's id. */
export const id = parsedText(parseId);

/** Stays text, since its unit is another field's business: read it with `parseAmount`. */
export const amount = z.string();

/** Distinct addresses, as a list or separated by commas, semicolons or white space. */
export const addresses = z
  .array(
    parsedText((typed, path) =>
      typed
        .trim()
        .split(/[,;\s]+(?=\S)/)
        .map((part) => parseAddress(part.replace(/[,;]$/, ''), path)),
    ),
  )
  .transform((groups) => [...new Set(groups.flat())]);

/** An object whose members something else validates, so that they arrive untouched. */
export const anyObject = z.unknown().meta({ type: 'object' });

export const textOrObject = z.unknown().meta({ anyOf: [{ type: 'string' }, { type: 'object' }] });

/** What `readInput` takes. */
export const input = textOrObject.describe(
  'A draft id, collection id, file path, message {typeUrl, value}, {messages: [...]} or collection.',
);

export const idempotencyKey = z.string().min(1).max(200);
