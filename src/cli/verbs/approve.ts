import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import type { Context } from '../../core/context.js';
import { invalidInput } from '../../core/errors.js';
import { isoTime } from '../../core/protocol/time.js';
import {
  APPROVAL_MINUTES,
  type Approval,
  answerRequest,
  openRequests,
  requireRequest,
} from '../../core/signing/approvals.js';
import { assertWritable } from '../../tools/run-tool.js';
import { defineVerb, type Outcome } from '../verb.js';

interface Flags {
  readonly yes?: boolean;
  readonly deny?: boolean;
}

export function configure(command: Command): void {
  command
    .argument('[id]', 'the request to approve; with none, the requests are listed')
    .option('-y, --yes', 'do not ask again on a terminal')
    .option('--deny', 'drop the request, or take back an approval that is still unused');
  defineVerb<Flags>(command, {
    example: 'approve 3f9a61c07b',
    async run(context, flags, id) {
      if (id !== undefined) return answer(context, id, flags);
      if (flags.yes || flags.deny)
        throw invalidInput('id', 'no request is named.', 'Run "badgesmith approve" to list them.');
      return list(context);
    },
  });
}

async function list(context: Context): Promise<Outcome> {
  const requests = await openRequests(context);
  const entries = requests.map(({ id, approved, text }) => `${id} (${approved ? 'approved' : 'waiting'})\n${text}`);
  return {
    data: { requests: requests.map(shown) },
    text: entries.join('\n\n') || 'Nothing is waiting for approval.',
    hint: requests.length > 0 ? 'Approve one with: badgesmith approve <id>' : undefined,
  };
}

async function answer(context: Context, id: string, { yes, deny }: Flags): Promise<Outcome> {
  if (!deny) assertWritable(context, 'approve');
  const request = await requireRequest(context, id);
  const asks = process.stdin.isTTY && !yes && !deny;
  const approved = asks ? await confirm(request.text) : !deny;
  const outcome = approved
    ? `Approved, once. It is sent when the same call is repeated within ${APPROVAL_MINUTES} minutes.`
    : 'Not approved. The request was dropped.';
  return {
    data: shown(await answerRequest(context, id, approved)),
    text: asks ? outcome : `${request.text}\n${outcome}`,
  };
}

async function confirm(text: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const reply = await terminal.question(`${text}\nApprove? [y/N] `).catch(() => '');
  terminal.close();
  return /^y(?:es)?$/i.test(reply.trim());
}

function shown({ id, approved, text, expiresAt }: Approval): object {
  return { id, approved, text, expiresAt: isoTime(BigInt(Math.floor(expiresAt))) };
}
