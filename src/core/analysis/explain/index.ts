import { StateCopy } from '../../chain/state-copy.js';
import type { Context } from '../../context.js';
import { BadgesmithError, invalidInput } from '../../errors.js';
import type { CollectionSubject, Subject } from '../../input/subject.js';
import { EMPTY_STATE, type StateReader } from '../../ledger/tables.js';
import { MESSAGE_TYPES } from '../../protocol/messages.js';
import { quote } from '../../text/quote.js';
import { chainTime } from '../network.js';
import { collectionPart, natureOf } from './collection.js';
import type { Explanation, Part } from './explanation.js';
import { messageParts } from './messages.js';
import { capital, plural, some } from './phrases.js';
import { paragraphOf, proseOf } from './prose.js';
import type { Scene, Setting } from './scene.js';

export { lookUp } from './lookup.js';

export interface ExplainOptions {
  /** Describes this approval, and only counts the others. */
  readonly approvalId?: string | undefined;
  /** Describes every rule and message, however long that gets. */
  readonly all?: boolean | undefined;
}

/** About 5,000 tokens, which is some 40 rules. */
const ROOM_FOR_RULES = 18_000;
const LONGEST_TEXT = 30_000;

export async function explainSubject(
  context: Context,
  subject: Subject,
  options: ExplainOptions = {},
): Promise<Explanation> {
  const { network } = context.settings;
  const now = await chainTime(context);
  const { approvalId, all } = options;
  const space = all ? Number.POSITIVE_INFINITY : ROOM_FOR_RULES;
  const parts = await withState(context, (state) => {
    const scene = { state, now, network, room: { left: space }, approvalId };
    const described = partsOf(subject, scene).map(withoutEmptySections);
    return approvalId !== undefined && scene.room.left === space && !all ? undefined : described;
  });
  if (!parts)
    throw invalidInput(
      'approvalId',
      `the input has no approval ${quote(approvalId ?? '')}.`,
      'Leave it out, or use an id that get_collection or get_draft shows.',
    );
  const located = subject.kind === 'collection' ? [] : subject.messages;
  return {
    kind: subject.kind,
    messages: located.map(({ msg }, index) => ({
      typeUrl: MESSAGE_TYPES[msg.type].typeUrl,
      summary: paragraphOf(parts[index] as Part),
    })),
    parts,
    fullText: proseOf(parts, all ? space : LONGEST_TEXT, faultsOf(context, subject)),
  };
}

/** Without the network there is less to say, but still much. */
async function withState<Result>(context: Context, compute: (state: StateReader) => Result): Promise<Result> {
  const copy = new StateCopy({ read: async (table, key) => (await context.chain()).read(table, key) });
  try {
    return await copy.run(compute);
  } catch (error) {
    if (!(error instanceof BadgesmithError)) throw error;
    const message = `The network could not be read, so whatever the input refers to counts as not found. ${error.message}`;
    context.warn({ code: 'network_not_read', message });
    return compute(EMPTY_STATE);
  }
}

function partsOf(subject: Subject, scene: Scene): Part[] {
  if (subject.kind === 'collection') return [existingCollection(subject, scene)];
  const messages = subject.messages.map(({ msg }) => msg);
  const parts = messageParts(messages, scene, subject.attachments.placeholders ?? {});
  return parts.length > 1
    ? parts.map((part, index) => ({ ...part, title: `Message ${index + 1}: ${part.title}` }))
    : parts;
}

function existingCollection({ collection, live }: CollectionSubject, scene: Scene): Part {
  const setting: Setting = { ...scene, collection, standing: live ? 'live' : 'planned' };
  const source = live ? `as it stands on the ${scene.network} network` : 'as it was pasted';
  return {
    title: collection.collectionId ? `Collection ${collection.collectionId}` : 'Collection',
    summary: `${capital(natureOf(setting))}, ${source}.`,
    ...collectionPart(setting),
  };
}

function withoutEmptySections(part: Part): Part {
  return { ...part, sections: part.sections.filter(({ points }) => points.length > 0) };
}

/** A misspelt limit reads as no limit, so nobody may take such an explanation for the whole truth. */
function faultsOf(context: Context, { problems }: Subject): string | undefined {
  if (problems.length === 0) return undefined;
  const listed = some(problems, ({ path, message }) => `${path || 'input'}: ${message}`, 'and', 3);
  const message = `The input has ${plural(problems.length, 'fault')}, and the chain would refuse it. What could not be read is missing from this explanation; check lists it all. ${listed}`;
  context.warn({ code: 'input_has_faults', message });
  return `Warning: ${message}`;
}
