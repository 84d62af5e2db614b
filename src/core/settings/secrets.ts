import type { Setting } from './define.js';
import { SETTINGS, type Settings } from './index.js';

/** Anything shorter would strike out ordinary words and numbers too. */
const SHORTEST_SECRET = 8;

/** A function that strikes the configured secrets from text, plain or inside JSON. */
export function secretRedactor(settings: Settings): (text: string) => string {
  const secrets = Object.entries<Setting>(SETTINGS)
    .flatMap(([key, { secret }]) => (secret ? [settings[key as keyof Settings]].flat() : []))
    .filter((value): value is string => typeof value === 'string')
    .flatMap((value) => [value, value.replace(/^0x/, ''), JSON.stringify(value).slice(1, -1)])
    .filter((value) => value.length >= SHORTEST_SECRET);
  const distinct = [...new Set(secrets)];
  return (text) => distinct.reduce((clean, secret) => clean.replaceAll(secret, '[redacted]'), text);
}
