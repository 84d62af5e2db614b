import { invalidInput } from '../errors.js';
import { MAX_INPUT_BYTES, tooLarge } from './json.js';

/** Decodes a file or a pipe as editors and shells write them: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, path: string): string {
  if (bytes.length > MAX_INPUT_BYTES) throw tooLarge(path);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw invalidInput(
      path,
      `it is not valid ${encoding.toUpperCase()} text; it may be in a legacy code page, or binary.`,
      'Save it as UTF-8.',
    );
  }
}

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
