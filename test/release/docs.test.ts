import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/client.js';
import { EXECUTABLE, environment } from '../support/executable.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));

const textOf = (page: string) => readFileSync(page, 'utf8');
/** The `npm` lines are the project's own set-up, which `.ci/run` runs. */
const scriptOf = (page: string) =>
  [...textOf(page).matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block.replace(/^npm .*\n/gm, '')).join('');

describe('the manual', () => {
  it.each(PAGES.filter(scriptOf))('%s has commands that work, in order, in a fresh sandbox', async (page) => {
    const cwd = scratchFolder();
    symlinkSync(EXECUTABLE, join(cwd, 'badgesmith'));
    const env = environment({ PATH: [cwd, dirname(process.execPath), process.env.PATH].join(delimiter) });
    const { stdout, stderr } = await promisify(execFile)('bash', ['-euo', 'pipefail', '-c', scriptOf(page)], {
      cwd,
      env,
    });
    expect(stdout + stderr).not.toMatch(/^$|internal_error/);
  });

  it.each(PAGES)('%s links to files, and names scripts, that exist', (page) => {
    const links = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => join(dirname(page), path));
    const named = [...textOf(page).matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name);
    expect([...links.filter((path) => !existsSync(path)), ...named.filter((name) => !scripts[name])]).toEqual([]);
  });

  it('lists every page in the README', () => {
    expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
  });
});
