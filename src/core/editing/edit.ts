import type { Context } from '../context.js';
import { invalidInput } from '../errors.js';
import type { Subject } from '../input/subject.js';
import { messageToJson } from '../protocol/codec/write-json.js';
import { type Msg, signerOf } from '../protocol/messages.js';
import type { Built } from '../templates/template.js';
import type { JsonObject } from '../text/json.js';
import { describeValue, listOf } from '../text/quote.js';
import { suggest } from '../text/suggest.js';
import { changedFields, type Design, designOf, messagesOf } from './design.js';
import { OPERATIONS } from './operations/index.js';

export interface EditRequest {
  /** What to start from; with nothing, an empty collection. */
  readonly subject: Subject | undefined;
  readonly operations: readonly JsonObject[];
  readonly creator: string | undefined;
}

/** Applies operations in order to a copy, so that one bad operation leaves nothing half done. */
export async function edit(context: Context, { subject, operations, creator }: EditRequest): Promise<Built> {
  const design = operations.reduce<Design>(
    (sofar, operation, index) => applyOperation(sofar, operation, `operations[${index}]`),
    await designOf(context, subject, creator),
  );
  const messages = messagesOf(design);
  if (messages.length === 0) {
    throw invalidInput('operations', 'they leave the collection as it is.', 'There is nothing to deploy.');
  }
  if (creator && subject && subject.kind !== 'collection')
    warnOfEarlierSigners(
      context,
      subject.messages.map(({ msg }) => msg),
      messages,
    );
  return { messages, summary: summaryOf(design), attachments: design.attachments };
}

/** Templates make the creator the manager and the payee, and whether those should follow is not ours to guess. */
function warnOfEarlierSigners(context: Context, earlier: readonly Msg[], messages: readonly Msg[]): void {
  const signers = new Set(messages.map(signerOf));
  const text = JSON.stringify(messages.map((msg) => messageToJson(msg)));
  const left = earlier.map(signerOf).find((address) => address && !signers.has(address) && text.includes(address));
  if (!left) return;
  const message = `${left} no longer signs, but the draft still names it, as its manager, a payee or a party to an approval. explain shows where.`;
  context.warn({ code: 'earlier_creator_remains', message });
}

function applyOperation(design: Design, { op, ...params }: JsonObject, path: string): Design {
  const operation = OPERATIONS.find((candidate) => candidate.op === op);
  if (operation) return operation.apply(design, params, path);
  const hint = suggest(
    String(op ?? ''),
    OPERATIONS.map((candidate) => candidate.op),
  );
  throw invalidInput(`${path}.op`, `expected the name of an operation but found ${describeValue(op)}.`, hint);
}

function summaryOf({ fields, base, transfers }: Design): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  const moves = transfers.length > 0 ? `, then makes ${counted(transfers.length, 'transfer')}` : '';
  if (!base) return `Creates a collection with ${counted(fields.collectionApprovals.length, 'approval')}${moves}.`;
  const additions = (['aliasPathsToAdd', 'cosmosCoinWrapperPathsToAdd', 'mintEscrowCoinsToTransfer'] as const).filter(
    (name) => fields[name].length > 0,
  );
  const changed = listOf([...changedFields(fields, base), ...additions]) || 'nothing';
  return `Updates collection ${base.collectionId}, changing ${changed}${moves}.`;
}
