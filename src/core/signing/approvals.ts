/** A person's consent to one transaction: bound to what they were shown, good once, and not for long. */
import { z } from 'zod';
import type { Context, Services } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { formatCoin } from '../protocol/amounts.js';
import { fingerprint } from '../protocol/hash.js';
import { defineRecords } from '../store/records.js';
import { quote } from '../text/quote.js';
import type { Effect } from './guard/effect.js';
import type { Trial } from './rehearsal.js';
import { Whole } from './tally.js';

export const APPROVAL_MINUTES = 15;
const MAX_WAITING = 50;
const MAX_LINES = 40;
/** The fee is estimated again after the person has answered, so they are shown a ceiling. */
const FEE_HEADROOM = 2n;

const Approval = z.object({
  /** What a person types. It is random, so an old command never approves a new request. */
  id: z.string(),
  /** Known to the client that was asked and never to the model. */
  secret: z.string(),
  /** All that the person is shown. */
  text: z.string(),
  feeCeiling: Whole,
  expiresAt: z.number(),
  approved: z.boolean(),
});
export type Approval = z.infer<typeof Approval>;

/** Kept by the fingerprint of the transaction. */
const approvals = defineRecords({ kind: 'approvals', format: 1, schema: Approval });
const LOCK = 'all';

type ApprovalServices = Pick<Services, 'store' | 'now'>;

export interface Proposal {
  readonly scope: string;
  readonly summary: string;
  readonly trial: Trial;
  readonly effect: Effect;
}

/** Nothing was signed. The same call goes through once the person has approved. */
export class ApprovalRequired extends BadgesmithError {
  readonly approval: Approval;

  constructor(approval: Approval, wasAsked = false) {
    const refused = wasAsked ? ' The client gave no approval; its prompt may not have appeared.' : '';
    super(
      'approval_required',
      `This needs the person's approval, and nothing was signed.${refused}\n${approval.text}`,
      {
        hint: `If the person agrees, they run "badgesmith approve ${approval.id}" themselves within ${APPROVAL_MINUTES} minutes; then repeat the same call. With BADGESMITH_SPEND_LIMIT set, spending inside it needs no approval.`,
      },
    );
    this.approval = approval;
  }
}

/**
 * Uses up the approval of exactly this transaction, or files a request for it and throws `ApprovalRequired`.
 * The function that it gives puts the approval back, for a transaction that is proven not to have happened.
 */
export function takeApproval(context: Context, proposal: Proposal): Promise<() => Promise<void>> {
  const { scope, summary, trial, effect } = proposal;
  const subject = fingerprint([scope, summary, trial.messages, effect]);
  const records = approvals(context.store);
  return records.withLock(LOCK, async () => {
    const filed = await records.get(subject);
    const holds = filed && filed.expiresAt > context.now() && BigInt(filed.feeCeiling) >= (trial.fee?.amount ?? 0n);
    if (holds && filed.approved) return records.remove(subject).then(() => () => records.put(subject, filed));
    if (holds) throw new ApprovalRequired(filed);
    await makeRoom(context);
    const request = newRequest(context, proposal);
    await records.put(subject, request);
    throw new ApprovalRequired(request);
  });
}

/** Puts the request to the person through the client. Anything but a yes throws. */
export async function askPerson(context: Context, { approval }: ApprovalRequired): Promise<void> {
  const answer = await context.ask({ id: approval.secret, message: approval.text });
  if (answer !== 'accepted') throw new ApprovalRequired(approval, answer === 'declined');
  await answerRequest(context, approval.id, true);
}

/** Those that have not expired, approved or not. */
export async function openRequests({ store, now }: ApprovalServices): Promise<Approval[]> {
  const { records } = await approvals(store).all();
  return records
    .flatMap(({ data }) => (data.expiresAt > now() ? [data] : []))
    .sort((a, b) => a.expiresAt - b.expiresAt);
}

export async function requireRequest(services: ApprovalServices, id: string): Promise<Approval> {
  const request = (await openRequests(services)).find((open) => open.id === id.trim().toLowerCase());
  if (request) return request;
  throw new BadgesmithError(
    'not_found',
    `No request ${quote(id)} is waiting: it was used, has expired or is mistyped.`,
    {
      hint: 'Have the call repeated to get a new one. BADGESMITH_HOME and BADGESMITH_STORE must be those of the server.',
    },
  );
}

export function answerRequest(services: ApprovalServices, id: string, approved: boolean): Promise<Approval> {
  const records = approvals(services.store);
  return records.withLock(LOCK, async () => {
    const request = await requireRequest(services, id);
    const answered = { ...request, approved, expiresAt: expiry(services) };
    for (const { id: subject, data } of (await records.all()).records) {
      if (data.id === request.id) await (approved ? records.put(subject, answered) : records.remove(subject));
    }
    return answered;
  });
}

function newRequest(context: Context, { summary, trial, effect }: Proposal): Approval {
  const phrases = [...effect.unbounded, ...effect.actions];
  if (phrases.length > MAX_LINES) {
    throw new BadgesmithError(
      'too_large',
      `The transaction does ${phrases.length} things, more than a person can be asked to check.`,
      {
        hint: `Split it into transactions of at most ${MAX_LINES} payments.`,
      },
    );
  }
  const fee = trial.fee?.amount ? { ...trial.fee, amount: trial.fee.amount * FEE_HEADROOM } : undefined;
  const lines = [
    `On ${context.settings.network}, sign as ${trial.address}: ${summary.replace(/\s+/g, ' ')}`,
    ...phrases.map((phrase) => `- It ${phrase}.`),
    ...(fee ? [`- Its gas fee is at most ${formatCoin(fee)}.`] : []),
  ];
  const random = (length: number): string => Buffer.from(context.randomBytes(length)).toString('hex');
  return {
    id: random(5),
    secret: random(16),
    text: lines.join('\n'),
    feeCeiling: `${fee?.amount ?? 0}`,
    expiresAt: expiry(context),
    approved: false,
  };
}

/** Drops expired requests, and the oldest beyond the limit. */
async function makeRoom({ store, now }: ApprovalServices): Promise<void> {
  const records = approvals(store);
  const newestFirst = (await records.all()).records.toSorted((a, b) => b.data.expiresAt - a.data.expiresAt);
  for (const [index, { id, data }] of newestFirst.entries()) {
    if (data.expiresAt <= now() || index >= MAX_WAITING - 1) await records.remove(id);
  }
}

function expiry({ now }: ApprovalServices): number {
  return now() + APPROVAL_MINUTES * 60_000;
}
