import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { messageFromJson } from '../../src/core/protocol/codec/read-message.js';
import { SANDBOX_CHAIN_ID } from '../../src/core/protocol/networks.js';
import { signTransaction, transactionHash } from '../../src/core/signing/transaction.js';
import { FolderStore } from '../../src/core/store/folder-store.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { scratchFolder, someAddress, TEST_TIME } from '../support/client.js';
import { spawnServer } from '../support/executable.js';
import { serveDouble } from '../support/http-double.js';
import { base64, creationJson, studio, WALLET } from './fixtures.js';

const ASK = { input: creationJson(WALLET.address), signer: 'browser' };

/** A stand-in for the site's signing page. Its wallet is this test, behind `/wallet`. */
const PAGE = `<button id="sign">Sign</button><button id="cancel">Cancel</button><script>
  const query = new URLSearchParams(location.search);
  const back = (fields) => location.assign(query.get('return') + '?' + new URLSearchParams({ state: query.get('state'), ...fields }));
  sign.onclick = async () => back(await (await fetch('/wallet' + location.search)).json());
  cancel.onclick = () => back({ error: '<img src=x onerror="document.title=1">' });
</script>`;

const callBack = (signUrl: string, fields: object, path = '/callback') => {
  const query = new URL(signUrl).searchParams;
  return fetch(
    new URL(`${path}?${new URLSearchParams({ state: query.get('state')!, ...fields })}`, query.get('return')!),
  );
};

async function withSite(replacements = {}) {
  const uploads: any[] = [];
  const payloadOf = (query: URLSearchParams) =>
    query.has('payload')
      ? uploads[Number(query.get('payload'))]
      : JSON.parse(Buffer.from(query.get('payload_inline')!, 'base64url').toString());
  const wallet = async (query: URLSearchParams) => {
    const { txsInfo, signOnly, message } = payloadOf(query);
    if (message)
      return { signature: base64(WALLET.sign(Buffer.from(message))), address: WALLET.address, chain: 'Cosmos' };
    const messages = txsInfo.map(({ type, msg }) => messageFromJson({ typeUrl: type, value: msg }, ''));
    const bytes = signTransaction({ messages, sequence: 0n, gas: 1n }, WALLET, {
      chainId: SANDBOX_CHAIN_ID,
      accountNumber: 0n,
    });
    if (signOnly) return { signedTx: base64(bytes), chain: 'Cosmos' };
    await (await server.services.chain()).broadcast(bytes);
    return { hash: transactionHash(bytes), chain: 'Cosmos' };
  };
  const site = await serveDouble(async ({ path, query, body }) => {
    if (path === '/api/v0/sign/payload') return { body: { code: String(uploads.push(body.payload) - 1) } };
    return path === '/wallet'
      ? { body: await wallet(query) }
      : { headers: { 'content-type': 'text/html' }, body: PAGE };
  });
  const server = await studio({ BITBADGES_FRONTEND_URL: site.url, BITBADGES_API_URL: site.url }, replacements);
  return { ...server, uploads, wallet: (signUrl: string) => wallet(new URL(signUrl).searchParams) };
}

describe.skipIf(!hasBrowser)('the sign bridge in Chromium', () => {
  it('signs and sends, signs only, signs a message, and shows a cancellation as text', async () => {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const through = async (args: object, button = '#sign') => {
      const { data } = await withSite();
      const { signUrl, deploymentId } = await data('deploy', args);
      await page.goto(signUrl);
      await page.click(button);
      await page.waitForURL(/\/callback\?/);
      return { data, view: await data('deploy_status', { deploymentId }) };
    };

    expect((await through(ASK)).view).toMatchObject({ status: 'Completed', collectionId: '1' });

    const { data, view } = await through({ ...ASK, signOnly: true });
    expect(view).toMatchObject({ status: 'Pending', chain: 'cosmos' });
    expect(await data('deploy_confirm', { deploymentId: view.deploymentId, signedTx: view.signedTx })).toMatchObject({
      status: 'Completed',
    });

    const message = 'Grüße & "more"\n+1';
    expect((await through({ signer: 'browser', message })).view).toMatchObject({
      status: 'Completed',
      address: WALLET.address,
      signature: base64(WALLET.sign(Buffer.from(message))),
    });

    expect((await through(ASK, '#cancel')).view).toMatchObject({
      status: 'Failed',
      error: { code: 'signing_cancelled' },
    });
    expect([await page.textContent('p'), await page.locator('img').count()]).toEqual([
      expect.stringContaining('<img'),
      0,
    ]);
  });
});

describe('the sign bridge', () => {
  it('puts a short request in the link, and uploads a long one', async () => {
    const { data, uploads } = await withSite();
    const short = { typeUrl: '/tokenization.MsgCreateDynamicStore', value: { creator: WALLET.address } };
    expect((await data('deploy', { ...ASK, input: short })).signUrl).toMatch(
      /\/sign\?mode=tx&payload_inline=[\w-]+&return=http%3A%2F%2F127\.0\.0\.1%3A\d+%2Fcallback&state=[\w-]{22}$/,
    );
    expect((await data('deploy', ASK)).signUrl).toContain('&payload=0&');
    expect(uploads).toMatchObject([{ chain: 'cosmos', expectedAddress: WALLET.address, signOnly: false }]);
  });

  it('keeps waiting through wrong answers, and takes one right answer in the form of version 2', async () => {
    const { data, wallet } = await withSite();
    const { signUrl, deploymentId } = await data('deploy', ASK);
    expect((await data('deploy', ASK)).signUrl).toBe(signUrl);
    const right = {
      ...(await wallet(signUrl)),
      outcome: 'submitted',
      address: WALLET.address,
      chainId: SANDBOX_CHAIN_ID,
    };
    const statuses = [
      await callBack(signUrl, right, '/other'),
      await callBack(signUrl, { ...right, state: 'guess' }),
      await callBack(signUrl, { ...right, address: someAddress(1) }),
      await callBack(signUrl, { ...right, chainId: 'other' }),
      await callBack(signUrl, {}),
      await callBack(signUrl, right),
      await callBack(signUrl, right),
    ].map(({ status }) => status);
    expect(statuses).toEqual([404, 403, 400, 400, 400, 200, 410]);
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ status: 'Completed' });
  });

  it('does not take the word of a page whose hash is another transaction', async () => {
    const { data, draft } = await withSite();
    const { signUrl, deploymentId } = await data('deploy', ASK);
    await callBack(signUrl, { hash: (await data('deploy', { input: await draft() })).txHash });
    expect(await data('deploy_status', { deploymentId })).toMatchObject({
      status: 'Pending',
      next: expect.stringContaining('other messages'),
    });
  });

  it('is taken over, link and all, by another process when the first is killed', async () => {
    const site = await serveDouble(() => ({ status: 404 }));
    const variables = { BADGESMITH_HOME: scratchFolder(), BITBADGES_FRONTEND_URL: site.url };
    const doomed = await spawnServer(variables);
    const { signUrl, deploymentId } = await doomed.data('deploy', { signer: 'browser', message: 'hello' });
    process.kill(doomed.pid!, 'SIGKILL');

    await vi.waitUntil(() =>
      callBack(signUrl, {}).then(
        () => false,
        () => true,
      ),
    );
    const { data } = await studio(variables, { store: new FolderStore(variables.BADGESMITH_HOME), now: Date.now });
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ signUrl });
    await callBack(signUrl, { signature: 'c2ln' });
    expect(await data('deploy_status', { deploymentId })).toMatchObject({ status: 'Completed', signature: 'c2ln' });
  });

  it('after a timeout gives a new link only while the wallet has sent nothing', async () => {
    let now = TEST_TIME;
    const { data, wallet } = await withSite({ now: () => now });
    const first = await data('deploy', ASK);
    now += 301_000;
    const second = await data('deploy', ASK);
    expect(second.signUrl).not.toBe(first.signUrl);

    const { hash: txHash } = await wallet(second.signUrl);
    now += 301_000;
    const unknown = await data('deploy', ASK);
    expect([unknown.status, unknown.signUrl]).toEqual(['Pending', undefined]);
    expect(await data('deploy_confirm', { deploymentId: first.deploymentId, txHash })).toMatchObject({
      status: 'Completed',
    });
  });
});
