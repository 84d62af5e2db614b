/** Where the messages to deploy come from. */
import type { Command } from 'commander';
import type { Context } from '../../core/context.js';
import { BadgesmithError, invalidInput } from '../../core/errors.js';
import { type Draft, isDraftId, loadDraft } from '../../core/input/drafts.js';
import { type InputOptions, readInput } from '../../core/input/read-input.js';
import type { Subject } from '../../core/input/subject.js';
import { fingerprint } from '../../core/protocol/hash.js';
import { isJsonObject } from '../../core/text/json.js';
import { readInputSource } from '../sources.js';

export interface SourceFlags {
  readonly msgFile?: string;
  readonly msgStdin?: boolean;
}

export function addSourceFlags(command: Command): Command {
  return command
    .option('--msg-file <path>', 'read the messages from a file')
    .option('--msg-stdin', 'read them from stdin');
}

export function sourceIn({ msgFile, msgStdin }: SourceFlags, argument?: string): string | undefined {
  const [source, other] = new Set([argument, msgFile, msgStdin ? '-' : undefined].filter((each) => each !== undefined));
  if (other === undefined) return source;
  throw invalidInput('input', 'more than one was given.', 'Give one of a file, --msg-file and --msg-stdin.');
}

/** What `build` prints names its draft, whose attachments still hold as long as the messages are the same. */
export function readerFor(context: Context, source: string | undefined): (options: InputOptions) => Promise<Subject> {
  return async (options) => {
    const json = await readInputSource(context, source);
    const subject = await readInput(context, json, options);
    const draft = await draftNamedIn(context, json);
    if (!draft || subject.kind === 'collection' || Object.keys(draft.attachments).length === 0) return subject;
    if (fingerprint(subject.messages.map(({ msg }) => msg)) === fingerprint(draft.messages)) {
      return { ...subject, attachments: { ...draft.attachments, ...subject.attachments } };
    }
    const message = "The messages differ from their draft's, so its attachments, such as a code folder, were not used.";
    context.warn({ code: 'attachments_dropped', message });
    return subject;
  };
}

async function draftNamedIn(context: Context, json: unknown): Promise<Draft | undefined> {
  const id = isJsonObject(json) && isJsonObject(json.meta) ? json.meta.draft : undefined;
  if (typeof id !== 'string' || !isDraftId(id)) return undefined;
  return loadDraft(context, id, 'meta.draft').catch((error: unknown) => {
    if (!(error instanceof BadgesmithError) || error.code !== 'not_found') throw error;
    const message = 'It was built with another data folder, so only its messages are used, without any attachment.';
    context.warn({ code: 'attachments_dropped', message });
    return undefined;
  });
}
