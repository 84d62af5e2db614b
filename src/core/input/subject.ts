import { invalidInput } from '../errors.js';
import { assertReadable, type ReadProblem } from '../protocol/codec/read-json.js';
import type { Msg } from '../protocol/messages.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import type { Attachments, Draft } from './drafts.js';

export interface LocatedMessage {
  readonly msg: Msg;
  /** The JSON path of its fields in the input, such as `messages[0].value`. */
  readonly path: string;
}

export interface TransactionSubject {
  /** `msg` for a lone message, `tx` for a list. */
  readonly kind: 'msg' | 'tx';
  /** Where there are problems, faulty fields hold their defaults and messages of unknown type are missing. */
  readonly messages: readonly LocatedMessage[];
  readonly problems: readonly ReadProblem[];
  readonly attachments: Attachments;
}

export interface CollectionSubject {
  readonly kind: 'collection';
  readonly collection: TokenCollection;
  readonly problems: readonly ReadProblem[];
  /** Read from the network by its id, as opposed to pasted. */
  readonly live: boolean;
}

/** What an `input` turned out to be. */
export type Subject = TransactionSubject | CollectionSubject;

export function subjectOf({ messages, attachments }: Draft): TransactionSubject {
  const located = messages.map((msg, index) => ({ msg, path: `messages[${index}].value` }));
  return { kind: messages.length === 1 ? 'msg' : 'tx', messages: located, problems: [], attachments };
}

/** The messages of an input that is about to run, which must have been read without any fault. */
export function runnableDraft(subject: Subject): Draft {
  if (subject.kind === 'collection') {
    throw invalidInput(
      'input',
      'it is a collection, not a transaction.',
      'Pass a draft id or messages; build_action and edit_draft make them for a collection.',
    );
  }
  assertReadable(subject.problems);
  return { messages: subject.messages.map(({ msg }) => msg), attachments: subject.attachments };
}
