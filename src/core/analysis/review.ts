/** Runs review rules over an input. */
import type { Context } from '../context.js';
import type { LocatedMessage, Subject } from '../input/subject.js';
import { MemoryState } from '../ledger/memory-state.js';
import type { StateReader } from '../ledger/tables.js';
import { castsDoubt, type Design, designOf } from './design.js';
import type { Finding } from './finding.js';
import { chainTime, type NetworkView, viewNetwork } from './network.js';
import { type Outcome, outcomesOf } from './outcomes.js';
import type { Lead, Rule, Scene } from './rules/rule.js';
import { isWithin, withStandIns } from './stand-ins.js';
import { createProver } from './witness/prover.js';
import { needsNetwork, setupFor } from './witness/setup.js';

/** An input, and all that its validation found. */
export interface Validated {
  readonly subject: Subject;
  /** Its messages; for a pasted collection, the one that would create it. */
  readonly messages: readonly LocatedMessage[];
  readonly errors: readonly Finding[];
}

export interface Review {
  /** Applies a pure function to the scene, fetching whatever it reads of the network. */
  look<Result>(at: (scene: Scene) => Result): Promise<Result>;
  leads(rules: readonly Rule[]): Promise<Lead[]>;
}

export async function openReview(context: Context, { subject, messages: given, errors }: Validated): Promise<Review> {
  const network = viewNetwork(context);
  const now = await chainTime(context);
  const messages = given.map((located) => ({ ...located, msg: withStandIns(located, subject.problems) }));
  const designs = await network.copy.run((state) =>
    designsOf(subject, messages, errors, withOwnLists(state, messages), now),
  );
  const sent = messages.map(({ msg }) => msg);
  const start = {
    messages: sent,
    onNetwork: sent.length === 0 || needsNetwork(sent),
    note: subject.problems.length > 0 ? 'The witness leaves out or stands in for what could not be read.' : undefined,
  };
  const isCollection = subject.kind === 'collection';
  const shared = {
    messages,
    designs,
    now,
    start,
    isCollection,
    isSandbox: context.settings.network === 'sandbox',
    valid: errors.length === 0,
    hasErrorAt: (path: string) => errors.some((error) => isWithin(error.path, path)),
    isInDoubt: (path: string) =>
      errors.some((error) => isWithin(error.path, path) && castsDoubt(error, error.path.slice(path.length))),
  };
  const attachments = isCollection ? {} : subject.attachments;

  const look: Review['look'] = (at) =>
    network.copy.run((state) => {
      const prove = createProver(now, state);
      const play: Scene['play'] = (design, focus, harm) => prove(() => setupFor(start, design, focus), harm);
      return at({ ...shared, attachments, state, prove, play });
    });
  const leads = async (rules: readonly Rule[]): Promise<Lead[]> => {
    const found: Lead[][] = [];
    for (const rule of rules) found.push(await look((scene) => [...rule.review(scene)]));
    const isUnread = ({ path }: Lead): boolean =>
      subject.problems.some((problem) => problem.path !== '' && isWithin(path, problem.path));
    return withNetworkFailure(
      found.flat().filter((lead) => !isUnread(lead)),
      network,
    );
  };
  return { look, leads };
}

function designsOf(
  subject: Subject,
  messages: readonly LocatedMessage[],
  errors: readonly Finding[],
  state: StateReader,
  now: bigint,
): Design[] {
  const outcomes: Outcome[] =
    subject.kind === 'collection'
      ? [
          {
            collection: subject.collection,
            sources: [],
            ...(subject.live ? { origin: 'live' } : { origin: 'pasted', creation: 0 }),
          },
        ]
      : outcomesOf(messages, state);
  return outcomes.map((outcome) => {
    const { sources } = outcome;
    const own =
      sources.length > 0 ? errors.filter(({ path }) => sources.some((source) => isWithin(path, source.path))) : errors;
    return designOf(outcome, own, state, now);
  });
}

/** The network, and the address lists that the transaction itself stores. */
function withOwnLists(state: StateReader, messages: readonly LocatedMessage[]): StateReader {
  const own = new MemoryState();
  for (const { msg } of messages) {
    if (msg.type !== 'CreateAddressLists') continue;
    const { creator: createdBy, addressLists } = msg.value;
    own.apply(
      addressLists.map((list) => ({ table: 'addressList', key: [list.listId], value: { ...list, createdBy } })),
    );
  }
  return { get: (table, key) => own.get(table, key) ?? state.get(table, key) };
}

/** What seems to be missing from a network that did not answer may well be there. */
function withNetworkFailure(leads: Lead[], network: NetworkView): Lead[] {
  const failure = network.failure();
  if (!failure) return leads;
  const message = `The network could not be read, so nothing was checked against its state. ${failure.message}`;
  const fix = failure.hint ?? 'Check again when the node answers.';
  const unknowable = /^(?:refused_now|collection_not_found|reference_not_found)$/;
  return [
    ...leads.filter(({ code }) => !unknowable.test(code)),
    { code: 'network_unreachable', severity: 'warning', path: '', message, fix },
  ];
}
