import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { quote } from '../../text/quote.js';

const RETRY_PAUSES_MS = [200, 800, 2400];
/** Left of the call's time, for storing how far the work got and answering. */
const RESERVE_MS = 2000;

export interface Reply {
  readonly status: number;
  readonly bytes: Buffer;
}

/** A request to storage that is safe to repeat. It is repeated after a lost connection, a 429 or a 5xx. */
export async function exchange(context: Context, url: string, init: RequestInit): Promise<Reply> {
  for (let attempt = 0; ; attempt++) {
    const reply = await attemptOnce(context, url, init);
    if (reply && reply.status !== 429 && reply.status < 500) return reply;
    const pauseMs = RETRY_PAUSES_MS[attempt];
    if (pauseMs === undefined) throw uploadFailed(url, reply);
    await sleep(Math.max(0, Math.min(pauseMs, timeLeft(context))));
  }
}

export function uploadFailed(url: string, reply: Reply | undefined): BadgesmithError {
  // S3 answers in XML and Kubo in JSON. The rest of an S3 error echoes the signed request, so it is not shown.
  const reason = /<Code>([^<]*)<|"Message":\s*"([^"]*)"/.exec(reply?.bytes.toString('utf8', 0, 2000) ?? '');
  const said = reason ? ` (${quote(reason[1] ?? reason[2] ?? '', 200)})` : '';
  const what = reply ? `answered ${reply.status}${said}` : 'could not be reached';
  return new BadgesmithError('upload_failed', `The storage at ${new URL(url).host} ${what}.`, {
    hint: 'Nothing was signed. Check the BADGESMITH_S3_… or BADGESMITH_IPFS_… settings, then repeat the same call.',
  });
}

async function attemptOnce(context: Context, url: string, init: RequestInit): Promise<Reply | undefined> {
  const left = timeLeft(context);
  if (left <= 0) throw outOfTime();
  const signal = AbortSignal.timeout(Math.ceil(left));
  try {
    const response = await context.fetch(url, { ...init, redirect: 'manual', signal });
    return { status: response.status, bytes: Buffer.from(await response.arrayBuffer()) };
  } catch {
    if (signal.aborted) throw outOfTime();
    return undefined;
  }
}

function timeLeft(context: Context): number {
  return context.deadline - context.now() - RESERVE_MS;
}

function outOfTime(): BadgesmithError {
  return new BadgesmithError('out_of_time', 'The uploads take longer than one call may.', {
    hint: 'Repeat the same call.',
  });
}
