import { invalidSetting } from '../errors.js';
import { quote } from '../text/quote.js';
import { suggest } from '../text/suggest.js';

export interface Setting<Value = unknown> {
  /** The environment variable. */
  readonly name: string;
  readonly title: string;
  /** One or two sentences for the manual and the installer, with the default. */
  readonly description: string;
  /** Its value is struck from every answer and log, and installers mask it. */
  readonly secret?: boolean;
  /** Takes the trimmed text, or undefined when it is unset. Errors must not quote a secret. */
  read(text: string | undefined, name: string): Value;
}

export function setting<Value>(definition: Setting<Value>): Setting<Value> {
  return definition;
}

export const asText = (text: string | undefined): string | undefined => text;

export function asList(text: string | undefined): readonly string[] {
  return text?.split(/[,;\s]+/).filter(Boolean) ?? [];
}

export function asSwitch(text: string | undefined, name: string): boolean {
  if (text === undefined || /^(?:0|false|no|off)$/i.test(text)) return false;
  if (/^(?:1|true|yes|on)$/i.test(text)) return true;
  throw invalidSetting(name, `${quote(text)} is neither on nor off.`, 'Write true or false.');
}

export function asChoice<Choice extends string>(text: string, name: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (!choice) throw invalidSetting(name, `${quote(text)} is not known.`, suggest(text, choices));
  return choice;
}

/** An HTTP or HTTPS address, without its trailing slash. It is never quoted, because it may hold a password. */
export function asUrl(text: string | undefined, name: string): string | undefined {
  if (text === undefined) return undefined;
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text.replace(/\/+$/, '');
  throw invalidSetting(name, 'it is not an HTTP or HTTPS URL.', 'Write it in full, starting with https:// or http://.');
}
