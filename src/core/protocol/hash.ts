import { createHash } from 'node:crypto';

/** SHA-256 of the parts in order; text counts as UTF-8. */
export function sha256(...parts: readonly (string | Uint8Array)[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest();
}

/** A short, stable name for a JSON value, which may hold bigints. The order of keys does not matter. */
export function fingerprint(value: unknown, length = 32): string {
  const canonical = JSON.stringify(value, (_key, member: unknown) => {
    if (typeof member === 'bigint') return member.toString();
    if (typeof member !== 'object' || member === null || Array.isArray(member)) return member;
    return Object.fromEntries(Object.entries(member).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
  return sha256(canonical).toString('hex').slice(0, length);
}
