/** The link to the site's signing page, and what that page may answer. */
import { z } from 'zod';
import { BadgesmithError } from '../../errors.js';
import { callApi, siteRoot } from '../../indexer/api.js';
import { parseAddress } from '../../protocol/addresses.js';
import { messageToJson } from '../../protocol/codec/write-json.js';
import { signerOf } from '../../protocol/messages.js';
import type { Job } from '../job.js';
import { chainIdOf } from '../network.js';
import type { Screen, WalletReply } from './bridge.js';

const MAX_INLINE_CHARACTERS = 2048;
const MAX_PAYLOAD_BYTES = 64 * 1024;

/** The link without its `return` and `state`. It has the unversioned payload, which old and new sites both take. */
export async function signPage(job: Job): Promise<URL> {
  const { context, deployment, messages } = job;
  const { message, signOnly = false } = deployment.options;
  const expectedAddress = expectedSigner(job);
  const txsInfo = messages
    .map((msg) => messageToJson(msg))
    .map(({ typeUrl, value }) => ({ type: typeUrl, msg: value }));
  const payload =
    message === undefined ? { chain: 'cosmos', txsInfo, expectedAddress, signOnly } : { message, expectedAddress };
  const json = Buffer.from(JSON.stringify(payload));
  if (json.length > MAX_PAYLOAD_BYTES) {
    throw new BadgesmithError(
      'too_large',
      `The request has ${json.length} bytes, and the signing page takes ${MAX_PAYLOAD_BYTES}.`,
      {
        hint: 'Host the metadata, or choose another signer.',
      },
    );
  }
  const page = new URL(`${siteRoot(context.settings)}/sign`);
  page.searchParams.set('mode', message === undefined ? 'tx' : 'msg');
  const inline = json.toString('base64url');
  if (inline.length <= MAX_INLINE_CHARACTERS) page.searchParams.set('payload_inline', inline);
  else page.searchParams.set('payload', await upload(job, payload));
  return page;
}

/** Takes both forms of the callback: the plain one, and that of version 2 with its `outcome`. */
export function screenFor(job: Job): Screen {
  const { message, signOnly } = job.deployment.options;
  const result = (message !== undefined && 'signature') || (signOnly ? 'signedTx' : 'hash');
  const expected = expectedSigner(job);
  const chainId = chainIdOf(job.context.settings);
  return (reply) => {
    if (isRefusal(reply)) return undefined;
    // A wallet that sent what it was only to sign has sent it all the same.
    if (!reply[result] && !(signOnly && reply.hash)) return `The answer has no ${result}.`;
    if (reply.address && expected && !sameAddress(reply.address, expected))
      return 'Another account than the expected one answered.';
    const isElsewhere = reply.chainId && reply.chain?.toLowerCase() === 'cosmos' && reply.chainId !== chainId;
    return isElsewhere ? 'The answer is for another chain.' : undefined;
  };
}

export function isRefusal({ error, outcome = '' }: WalletReply): boolean {
  return error !== undefined || ['cancelled', 'error', 'unknown'].includes(outcome);
}

/** As it was typed, since a wallet knows an Ethereum-style account by its 0x form. */
function expectedSigner({ deployment: { options }, messages }: Job): string | undefined {
  return (options.expectedAddress ?? options.from)?.trim() ?? messages.map(signerOf)[0];
}

function sameAddress(a: string, b: string): boolean {
  try {
    return parseAddress(a, 'address') === parseAddress(b, 'address');
  } catch {
    return false;
  }
}

async function upload({ context }: Job, payload: object): Promise<string> {
  const { apiKey, apiUrl, network } = context.settings;
  if (!apiKey && !apiUrl && network !== 'local') {
    throw new BadgesmithError(
      'missing_api_key',
      'The request is too long for a link, and to upload it needs an API key.',
      {
        hint: 'Set BITBADGES_API_KEY, or choose another signer.',
      },
    );
  }
  return (await callApi(context, { path: '/sign/payload', body: { payload } }, z.object({ code: z.string() }))).code;
}
