import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../../../shared', import.meta.url));

/** Recordings and references live beside the checkout. Tests that need them skip where they are absent. */
export const hasShared = existsSync(root);
const sharedPath = (path: string) => join(root, path);
export const sharedText = (path: string) => readFileSync(sharedPath(path), 'utf8');
export const sharedJson = (path: string) => JSON.parse(sharedText(path));
export const sharedFiles = (folder: string) => (hasShared ? readdirSync(sharedPath(folder)) : []);

export function sharedLines(path: string) {
  const lines = hasShared ? sharedText(path).trim().split('\n') : [];
  return lines.map((line) => JSON.parse(line));
}
