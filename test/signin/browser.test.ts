import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { spawnServer } from '../support/executable.js';
import { GUEST } from './actors.js';

describe.skipIf(!hasBrowser)('the sandbox sign-in in Chromium, under stdio (needs Chromium)', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open(requirements = {}) {
    const server = await spawnServer();
    const { url, state } = await server.data('siwbb_start', requirements);
    const page = await browser.newPage();
    const complaints: string[] = [];
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && complaints.push(line.text()));
    await page.goto(url);
    const press = async (name: string, heading: string) => {
      await page.getByRole('button', { name }).click();
      await page.getByRole('heading', { name: heading }).waitFor();
    };
    return { server, state, page, press, complaints };
  }

  it('signs in as the account in use', async () => {
    const { server, page, press, complaints } = await open();
    await press('Approve', 'Sign-in received');
    const { address } = await server.data('sandbox', { action: 'status' });
    expect(await server.data('siwbb_verify', { callbackUrl: page.url() })).toMatchObject({ verified: true, address });
    expect(complaints).toEqual([]);
  });

  it('explains a mistyped address, and reports a denial', async () => {
    const { server, state, page, press } = await open();
    await page.getByLabel('Address').fill('bb1mistyped');
    await page.getByRole('button', { name: 'Approve' }).click();
    expect(await page.getByRole('alert').textContent()).toContain('checksum');
    await press('Deny', 'Not signed in');
    const verdict = await server.data('siwbb_verify', { state });
    expect(verdict).toMatchObject({ verified: false, checks: [{ detail: expect.stringContaining('access_denied') }] });
  });

  it('shows a QR code in person', async () => {
    const { server, state, page, press } = await open({ flow: 'qr' });
    await page.getByLabel('Address').fill(GUEST);
    await press('Approve', 'Show this code');
    expect(await page.locator('svg').isVisible()).toBe(true);
    const code = await page.locator('#code').textContent();
    expect(await server.data('siwbb_verify', { code, state })).toMatchObject({ verified: true, address: GUEST });
  });
});
