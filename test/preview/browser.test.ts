import type { Browser, Page } from 'playwright-core';
import { build } from 'rolldown';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Typesetter } from '../../src/core/analysis/preview/typesetter.js';
import { addressFromBytes } from '../../src/core/protocol/addresses.js';
import { MESSAGE_TYPES } from '../../src/core/protocol/messages.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { connect } from '../support/client.js';

const HOSTILE = `"'></title></style></script><script>window.hacked=1</script><img src=x onerror=window.hacked=1>\u202e${'W'.repeat(300)}`;

/** A value of a schema with markup in every text field, at every depth. */
function hostile(schema) {
  const of = ({ name, kind, schema: inner }) => {
    if (inner) return hostile(inner);
    if (kind !== 'string') return kind === 'bool' ? true : '1';
    return name === 'customData' ? JSON.stringify({ name: HOSTILE, description: HOSTILE, image: 'x' }) : HOSTILE;
  };
  return Object.fromEntries(schema.fields.map((field) => [field.name, field.repeated ? [of(field)] : of(field)]));
}

const everyMessage = Object.values(MESSAGE_TYPES).map(({ typeUrl, schema }) => ({
  typeUrl,
  value: { ...hostile(schema), [HOSTILE]: 1 },
}));

let browser: Browser;

async function newPage(width: number, colorScheme: 'light' | 'dark') {
  const page = await browser.newPage({ viewport: { width, height: 800 }, colorScheme });
  onTestFinished(() => page.close());
  const [requests, complaints]: string[][] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (line) => line.type() === 'error' && complaints.push(line.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  return { page, requests, complaints };
}

/** Text that runs past the side of the window, or that a card cuts off. */
const spilling = (page: Page) =>
  page.$$eval('html, header, .card, .party, .tags li', (boxes) =>
    boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent?.slice(0, 60)),
  );

const isDark = (frame: Pick<Page, '$eval'>) =>
  frame.$eval('body', (body) => Number(/\d+/.exec(getComputedStyle(body).backgroundColor)?.[0]) < 64);

async function vaultPreview() {
  const session = await connect();
  const { draft } = await session.data('build', { template: 'vault', params: { dailyWithdrawLimit: '100' } });
  return { ...session, result: await session.client.callTool({ name: 'preview', arguments: { input: draft } }) };
}

describe.skipIf(!hasBrowser)('in Chromium', () => {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  describe.each([
    [320, 'light'],
    [320, 'dark'],
    [1280, 'light'],
    [1280, 'dark'],
  ] as const)('%i pixels wide and %s', (width, scheme) => {
    it("draws a vault's diagram, and loads nothing", async () => {
      const { url } = (await vaultPreview()).result.structuredContent.data;
      const { page, requests, complaints } = await newPage(width, scheme);
      await page.goto(url);
      expect(await page.locator('.flow.withdraw').innerText()).toContain('at most 100 USDC a day');
      expect(await page.locator('h2').allInnerTexts()).toEqual(
        expect.arrayContaining(['Who can send what to whom', 'Permissions', 'Findings', 'Simulated balance changes']),
      );
      expect(await isDark(page)).toBe(scheme === 'dark');
      expect({ requests, complaints, spilling: await spilling(page) }).toEqual({
        requests: [url],
        complaints: [],
        spilling: [],
      });
    });

    it('shows hostile text in every field of every message as text', async () => {
      const { data } = await connect();
      const { url } = await data('preview', { input: { messages: everyMessage } });
      const { page, requests, complaints } = await newPage(width, scheme);
      await page.goto(url);
      const text = await page.locator('main').innerText();
      expect(text).toContain('<script>window.hacked=1</script>');
      expect(text).not.toContain('\u202e');
      expect(await page.locator('script, img, [onerror], [style], a:not([href="#findings"])').count()).toBe(0);
      expect({ requests, complaints, spilling: await spilling(page) }).toEqual({
        requests: [url],
        complaints: [],
        spilling: [],
      });
    });
  });

  it('has a policy that would stop a script even if one got in', async () => {
    const { page, complaints } = await newPage(800, 'light');
    await page.goto((await vaultPreview()).result.structuredContent.data.url);
    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement('script'), { text: 'window.hacked=1' })),
    );
    expect(await page.evaluate('window.hacked')).toBeUndefined();
    expect(complaints.join()).toContain('Content Security Policy');
  });

  describe("the MCP Apps view, under the extension's own host bridge", () => {
    const HOST = `
      import { AppBridge, PostMessageTransport } from '@modelcontextprotocol/ext-apps/app-bridge';
      window.host = async (html, result, readsResources) => {
        const frame = document.body.appendChild(document.createElement('iframe'));
        frame.sandbox = 'allow-scripts';
        frame.width = 700;
        const bridge = (window.bridge = new AppBridge(null, { name: 'host', version: '1' }, {}, { hostContext: { theme: 'dark' } }));
        if (readsResources) bridge.onreadresource = (params) => window.readResource(params);
        bridge.onsizechange = ({ height }) => (frame.height = height);
        bridge.oninitialized = () => bridge.sendToolResult(result);
        await bridge.connect(new PostMessageTransport(frame.contentWindow, frame.contentWindow));
        frame.srcdoc = html;
      };`;

    async function hosted(client, result, readsResources = true) {
      const { tools } = await client.listTools();
      const uri = tools.find(({ name }) => name === 'preview')._meta.ui.resourceUri;
      const [view] = (await client.readResource({ uri })).contents;
      expect(view.mimeType).toBe('text/html;profile=mcp-app');
      const { output } = await build({
        input: 'host',
        plugins: [
          { name: 'host', resolveId: (id) => (id === 'host' ? id : null), load: (id) => (id === 'host' ? HOST : null) },
        ],
        write: false,
        output: { format: 'iife', codeSplitting: false },
      });
      const watched = await newPage(800, 'light');
      await watched.page.exposeFunction('readResource', ({ uri }) => client.readResource({ uri }));
      await watched.page.addScriptTag({ content: output[0].code });
      await watched.page.evaluate((args) => (window as any).host(...args), [view.text, result, readsResources]);
      return { ...watched, frame: watched.page.frames()[1]! };
    }

    it("shows the page, follows the host's theme, reports its height and lets itself be closed", async () => {
      const { client, result } = await vaultPreview();
      const { page, frame, requests, complaints } = await hosted(client, result);
      expect(await frame.locator('.flow.withdraw').innerText()).toContain('at most 100 USDC a day');
      expect(await isDark(frame)).toBe(true);
      await page.evaluate('bridge.setHostContext({ theme: "light" })');
      await expect.poll(() => isDark(frame)).toBe(false);
      await expect.poll(async () => Number(await page.getAttribute('iframe', 'height'))).toBeGreaterThan(800);
      expect(await page.evaluate('bridge.teardownResource({})')).toEqual({});
      expect({ requests, complaints }).toEqual({ requests: [], complaints: [] });
    });

    it('gives the link where the host reads no resources', async () => {
      const { client, result } = await vaultPreview();
      const { frame } = await hosted(client, result, false);
      await frame.getByText('could not be shown').waitFor();
      expect(await frame.innerText('main')).toContain(result.structuredContent.data.url);
    });

    it('shows the error of a failed call', async () => {
      const { client } = await connect();
      const { frame } = await hosted(client, await client.callTool({ name: 'preview', arguments: { input: '99' } }));
      expect(await frame.getByText('no collection').innerText()).toContain('there is no collection 99');
    });
  });
});

describe('an address that starts and ends like another', () => {
  it('is written in full', () => {
    const byEnding = new Map<string, string>();
    const bytes = Buffer.alloc(20);
    let pair: string[] | undefined;
    // Checksums are linear, so the counter is scattered until two of them meet.
    for (let n = 1n; !pair; n++) {
      bytes.writeBigUInt64BE(BigInt.asUintN(64, n ** 3n * 0x9e3779b97f4a7c15n), 10);
      const address = addressFromBytes(bytes);
      const earlier = byEnding.get(address.slice(-6));
      if (earlier) pair = [earlier, address];
      byEnding.set(address.slice(-6), address);
    }
    const shown = new Typesetter().text(pair.join(' and ')).markup.replace(/<[^>]*>/g, '');
    expect(shown).toBe(`${pair[0]!.slice(0, 8)}…${pair[0]!.slice(-6)} and ${pair[1]}`);
  });
});
