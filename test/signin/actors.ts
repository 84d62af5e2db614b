import { balanceOf } from '../../src/core/protocol/balances.js';
import { sha256 } from '../../src/core/protocol/hash.js';
import { createMessage } from '../../src/core/protocol/messages.js';
import { FULL, parseIds } from '../../src/core/protocol/ranges.js';
import { sendOnce } from '../../src/core/signing/outbox.js';
import { approval } from '../../src/core/templates/parts/approvals.js';
import { OPEN_HOLDERS } from '../../src/core/templates/parts/collection.js';
import { transferTokens } from '../../src/core/templates/parts/transfers.js';
import { connect, someAddress, TEST_TIME } from '../support/client.js';
import { serveHostedApi } from '../support/hosted-api.js';

export const [GUEST, FRIEND] = [someAddress(1), someAddress(2)];

/** Sends the sandbox page's form, and gives the reply without following it. */
export function decide(url: string, address: string, decision = 'approve') {
  return fetch(url, { method: 'POST', body: new URLSearchParams({ address, decision }), redirect: 'manual' });
}

/** The URL to which the sandbox's page sends a user who approves. */
export async function approve(url: string, address = GUEST) {
  return (await decide(url, address)).headers.get('location')!;
}

export async function signIn(server, address: string, requirements = {}) {
  const { url } = await server.data('siwbb_start', requirements);
  return server.data('siwbb_verify', { callbackUrl: await approve(url, address) });
}

export const failures = (verdict) => verdict.checks.filter((check) => !check.passed).map((check) => check.name);

/** A new sandbox collection, with a function by which the default account mints its tokens or moves anyone's. */
export async function issueTickets(server) {
  const { address: creator } = await server.data('sandbox', { action: 'status' });
  const send = (message) =>
    sendOnce(server.context(), {
      idempotencyKey: crypto.randomUUID(),
      request: null,
      summary: 'A test',
      messages: async () => [message],
    });
  const approvalCriteria = { overridesFromOutgoingApprovals: true };
  const collectionApprovals = ['Mint', '!Mint'].map((fromListId, index) =>
    approval(`move-${index}`, '', { fromListId, toListId: 'All', initiatedByListId: creator, approvalCriteria }),
  );
  const validTokenIds = parseIds('1-100', 'ids');
  const { collectionId } = await send(
    createMessage('CreateCollection', { creator, validTokenIds, collectionApprovals, defaultBalances: OPEN_HOLDERS }),
  );
  const give = (to: string, ids: string, { from = 'Mint', amount = 1n, times = FULL } = {}) => {
    const balances = balanceOf(amount, parseIds(ids, 'ids'), times);
    return send(transferTokens(creator, BigInt(collectionId!), { from, toAddresses: [to], balances }));
  };
  return { collectionId, give };
}

export const APP = {
  SIWBB_CLIENT_ID: 'app-1',
  SIWBB_CLIENT_SECRET: 'the client/secret+value',
  SIWBB_REDIRECT_URI: 'https://app.example/callback',
  BITBADGES_API_KEY: 'the-api-key-value',
};

export const CODE = sha256('a code').toString('hex');

export const granted = (round = 0) => ({
  address: GUEST,
  bitbadgesAddress: GUEST,
  chain: 'Cosmos',
  verificationResponse: { success: true },
  token_type: 'Bearer',
  access_token: `access-token-${round}`,
  access_token_expires_at: `${TEST_TIME + 86_400_000}`,
  refresh_token: `refresh-token-${round}`,
  refresh_token_expires_at: TEST_TIME + 60 * 86_400_000,
});

/** A server whose provider is a double, with a log that the test can read. */
export async function withHostedProvider(routes = {}, variables = {}, replacements = {}) {
  const api = await serveHostedApi({ 'POST /siwbb/token': () => ({ body: granted() }), ...routes });
  const logged: unknown[] = [];
  const log = { info: (...line) => logged.push(line), error: (...line) => logged.push(line) };
  const settings = { ...APP, BITBADGES_API_URL: api.url, BITBADGES_FRONTEND_URL: api.url, ...variables };
  const server = await connect(settings, { log, ...replacements });
  const verify = async (requirements = {}, extra = {}) => {
    const { state } = await server.data('siwbb_start', requirements);
    return server.data('siwbb_verify', { code: CODE, state, ...extra });
  };
  return { ...server, api, logged, verify };
}
