/** A conversation between builds. Its first four fields are the official agent's, whose sessions open too. */
import { z } from 'zod';
import { BadgesmithError } from '../core/errors.js';
import { quote } from '../core/text/quote.js';
import { jsonOrText, type Message, withoutCacheMarks } from './conversation.js';
import { BitBadgesBuilderAgentError } from './errors.js';
import type { KVStore } from './stores.js';
import { Flag } from './tools.js';
import { type Workspace, WorkspaceState } from './workspace.js';

const FORMAT = 1;

const Session = z.object({
  messages: z.array(
    z.object({
      role: z.enum(['user', 'assistant']),
      content: z.union([z.string(), z.array(z.looseObject({ type: z.string() }))]),
    }),
  ),
  transaction: z.looseObject({ messages: z.array(z.unknown()) }).nullish(),
  tokensUsed: z.number().default(0),
  reviewFlags: z.array(Flag.strip()).default([]),
  format: z.literal(FORMAT).optional(),
  creator: z.string().optional(),
  workspace: WorkspaceState.optional(),
});

export interface History {
  readonly messages: readonly Message[];
  /** Over all of the conversation's builds. */
  readonly tokensUsed: number;
}

/** Puts a stored conversation's drafts into the workspace. A session that cannot be read is left as it is. */
export async function resumeSession(store: KVStore, id: string, workspace: Workspace): Promise<History> {
  const stored: unknown = await store.get(id);
  if (!stored) return { messages: [], tokensUsed: 0 };
  const unreadable = (cause: string): Error =>
    new BitBadgesBuilderAgentError(
      `The stored session ${quote(id)} ${cause} Use another sessionId, or delete it.`,
      'INVALID_SESSION',
    );
  // Some key-value clients parse JSON unasked.
  const session = Session.safeParse(typeof stored === 'string' ? jsonOrText(stored) : stored).data;
  if (!session) throw unreadable('is damaged, or from a later release.');

  workspace.creator ??= session.creator;
  workspace.flags.push(...session.reviewFlags);
  if (session.workspace) await workspace.restore(session.workspace);
  else if (session.transaction?.messages.length) {
    await workspace.adopt(session.transaction).catch((error: unknown) => {
      throw error instanceof BadgesmithError ? unreadable(`has a faulty transaction: ${error.message}`) : error;
    });
  }
  return { messages: withoutCacheMarks(session.messages), tokensUsed: session.tokensUsed };
}

export async function sessionText({ messages, tokensUsed }: History, workspace: Workspace): Promise<string> {
  return JSON.stringify({
    messages: withoutCacheMarks(messages),
    transaction: await workspace.transaction(),
    tokensUsed,
    reviewFlags: workspace.flags,
    format: FORMAT,
    creator: workspace.creator,
    workspace: workspace.save(),
  });
}
