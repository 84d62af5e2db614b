/** From what a caller typed to the draft that is deployed. What is refused here is not recorded. */
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import type { Draft } from '../input/drafts.js';
import type { InputOptions } from '../input/read-input.js';
import { runnableDraft, type Subject } from '../input/subject.js';
import { addressFromBytes, parseAddress } from '../protocol/addresses.js';
import { sha256 } from '../protocol/hash.js';
import { createsCollection, type Msg, signerOf, withSigner } from '../protocol/messages.js';
import { quote } from '../text/quote.js';
import { assertOptionsFit, type SignerOptions, signerName } from './options.js';

/** Stands as the creator of a message that names none, until a keyring puts its own key's address there. */
const KEYRING_STAND_IN = addressFromBytes(sha256('keyring').subarray(0, 20));

export async function draftToDeploy(
  context: Context,
  options: SignerOptions,
  read: (options: InputOptions) => Promise<Subject>,
): Promise<Draft> {
  assertUsable(context, options);
  const named = namedSigner(options);
  const draft = runnableDraft(await read({ signer: await defaultCreator(context, options) }));
  if (options.signer === 'burner') assertOneCreation(draft.messages);
  const messages = withManager(
    context,
    named ? signedBy(context, draft.messages, named) : draft.messages,
    options.manager,
  );
  if (messages.every((msg) => signerOf(msg) !== '') || signerName(options) === 'key') return { ...draft, messages };
  const name = options.signer === 'browser' ? 'expectedAddress' : 'from';
  throw invalidInput(
    name,
    'the messages name no signer, and no account is configured.',
    `Give ${name}: the address that will sign.`,
  );
}

/** Who is to create, where the messages do not say and the configured account is not meant. */
export async function defaultCreator(context: Context, options: SignerOptions): Promise<string | undefined> {
  if (signerName(options) === 'key') return undefined;
  if (options.signer === 'burner') return options.manager;
  const address = namedSigner(options) ?? (await context.account())?.address ?? options.manager;
  return address ?? (options.signer === 'keyring' && options.from ? KEYRING_STAND_IN : undefined);
}

export function assertUsable({ settings }: Context, options: SignerOptions): void {
  assertOptionsFit(options);
  namedSigner(options);
  const { signer, manager, from, reuse } = options;
  if (signer === 'burner' && manager === undefined) {
    throw invalidInput(
      'manager',
      'a burner needs it, or the collection would belong to a throwaway key.',
      'Give the address of your own wallet (--manager).',
    );
  }
  if (options.new && reuse !== undefined)
    throw invalidInput('reuse', 'a new burner was asked for too.', 'Give one of the two.');
  if (signer !== 'keyring') return;
  if (from !== undefined) assertKeyName(from);
  if (settings.network !== 'sandbox') return;
  throw new BadgesmithError('not_in_sandbox', 'A keyring sends to a node, and the sandbox has none.', {
    hint: 'Choose a network with --network or BADGESMITH_NETWORK, or leave the signer out to rehearse here.',
  });
}

export function assertKeyName(from = ''): void {
  if (from.trim() && !from.startsWith('-')) return;
  const hint = 'Give one that `bitbadgeschaind keys list` shows (--from).';
  throw invalidInput('from', 'the keyring signer needs the name of a key.', hint);
}

/** A keyring's `from` may be a key's name, which says nothing of its address. */
function namedSigner({ signer, from, expectedAddress }: SignerOptions): string | undefined {
  if (expectedAddress !== undefined) return parseAddress(expectedAddress, 'expectedAddress');
  return from === undefined || (signer === 'keyring' && !/^bb1\w{38}$/.test(from))
    ? undefined
    : parseAddress(from, 'from');
}

function signedBy(context: Context, messages: readonly Msg[], address: string): Msg[] {
  for (const other of new Set(messages.map(signerOf).filter((signer) => signer !== address))) {
    const message = `The messages named ${quote(other)} as their signer; now ${address} signs. Other fields, such as the manager, were not changed.`;
    context.warn({ code: 'creator_replaced', message });
  }
  return messages.map((msg) => withSigner(msg, address));
}

function withManager(context: Context, messages: readonly Msg[], manager: string | undefined): readonly Msg[] {
  if (manager === undefined) return messages;
  if (!messages.some(createsCollection)) {
    context.warn({ code: 'manager_unused', message: 'No message creates a collection, so manager was not used.' });
  }
  return messages.map((msg) => {
    const flag = 'updateManager' in msg.value && { updateManager: true };
    return createsCollection(msg) ? ({ ...msg, value: { ...msg.value, ...flag, manager } } as Msg) : msg;
  });
}

function assertOneCreation(messages: readonly Msg[]): void {
  if (messages.length === 1 && messages.every(createsCollection)) return;
  const held = messages.length === 1 ? `is a ${messages[0]?.type}` : `has ${messages.length} messages`;
  throw invalidInput(
    'input',
    `a burner signs one collection creation and nothing else, and this ${held}.`,
    'Choose another signer.',
  );
}
