/** The Validate step: all that can be known to stop a deployment, before anything is published or signed. */
import { checkSubject } from '../analysis/check.js';
import type { Finding } from '../analysis/finding.js';
import { sandboxAddresses } from '../chain/sandbox/accounts.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import type { Draft } from '../input/drafts.js';
import { subjectOf } from '../input/subject.js';
import { MINT } from '../protocol/addresses.js';
import { createsCollection, type Msg } from '../protocol/messages.js';
import { refuseLostCoins } from '../signing/lost-coins.js';
import { storedMessages } from './deployment.js';
import type { Step } from './job.js';
import { type Content, gatherContent } from './metadata/content.js';
import { resolveMetadata } from './metadata/resolve.js';
import { keepContent } from './metadata/steps.js';
import { openPublisher } from './publishers/index.js';
import type { Publisher } from './publishers/publisher.js';
import { signerFor } from './signers/index.js';
import { tryOnLedger } from './trial.js';

const FINDINGS_SHOWN = 5;

/** Stands in for a publisher, with URIs of a real length. */
const NOWHERE = async (): Promise<string> => `ipfs://${'b'.repeat(59)}`;
const PRETEND_PUBLISHER: Publisher = { locate: NOWHERE, publish: NOWHERE };

class UnacknowledgedError extends BadgesmithError {
  readonly acknowledge: string[];

  constructor(findings: readonly Finding[], codes: string[]) {
    super('acknowledgement_required', `Critical findings are not acknowledged. ${describe(findings)}`, {
      path: 'acknowledge',
      hint: `Mend them, or show them to the user and, only if they accept the risk, deploy again with acknowledge ${JSON.stringify(codes)} (--acknowledge ${codes.join(',')}).`,
    });
    this.acknowledge = codes;
  }
}

export interface Examined {
  readonly content: Content;
  /** As they would be sent, but for the URIs of what is not published yet. */
  readonly messages: readonly Msg[];
  /** The refusal that critical findings call for. */
  readonly unacknowledged: UnacknowledgedError | undefined;
}

export const validate: Step = async (job) => {
  const { context, deployment, draft, online } = job;
  if (deployment.options.message !== undefined) return {};
  const { content, messages, unacknowledged } = await examine(
    online ? context : withoutNode(context),
    draft,
    deployment.acknowledged,
    online,
  );
  // No acknowledgement helps with what the chain refuses, so its reason is the better answer.
  if (online && unacknowledged?.acknowledge.includes('refused_now')) await tryOnLedger(context, messages);
  if (unacknowledged) throw unacknowledged;
  await (await signerFor(deployment.options)).preflight(job, messages);
  return keepContent(job, content);
};

/** Throws at what no acknowledgement can excuse. */
export async function examine(
  context: Context,
  draft: Draft,
  acknowledged: readonly string[],
  online: boolean,
): Promise<Examined> {
  refuseLostCoins(draft.messages);
  if (context.settings.network !== 'sandbox') await warnOfSandboxAccounts(context, draft);
  const content = await gatherContent(context, draft, online);
  // Opening a publisher checks its settings.
  const publisher = content.publisher && (await openPublisher(context, content.publisher)) && PRETEND_PUBLISHER;
  const { messages } = await resolveMetadata(draft, content, publisher);
  const { findings } = await checkSubject(context, subjectOf(draft));
  assertValid(findings);
  assertMintable(draft);
  const critical = findings.filter(({ severity }) => severity === 'critical');
  const open = critical.filter(({ code }) => !acknowledged.includes(code));
  const codes = [...new Set(critical.map(({ code }) => code))];
  return { content, messages, unacknowledged: open[0] && new UnacknowledgedError(open, codes) };
}

/** A draft that was built in the sandbox names its accounts, as a vault's agent for one, whoever signs it here. */
async function warnOfSandboxAccounts(context: Context, { messages }: Draft): Promise<void> {
  const text = JSON.stringify(storedMessages(messages));
  const named = (await sandboxAddresses(context)).find((address) => text.includes(address));
  if (!named) return;
  const { network } = context.settings;
  const message = `The messages name ${named}, an account of the sandbox. Badgesmith cannot sign for it on ${network}, so put no money in its hands. Build it again with the network ${network}.`;
  context.warn({ code: 'sandbox_account', message });
}

/** The review then goes by the messages alone. */
function withoutNode(context: Context): Context {
  return { ...context, chain: () => Promise.reject(new BadgesmithError('node_unreachable', 'No node was asked.')) };
}

function assertValid(findings: readonly Finding[]): void {
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (!errors[0]) return;
  const { path, fix: hint } = errors[0];
  throw new BadgesmithError('tx_validation_failed', `The chain would refuse it. ${describe(errors)}`, { path, hint });
}

function assertMintable({ messages, attachments }: Draft): void {
  const mints = ({ value }: Msg): boolean =>
    ('collectionApprovals' in value && value.collectionApprovals.some(({ fromListId }) => fromListId === MINT)) ||
    ('defaultBalances' in value && Boolean(value.defaultBalances?.balances.length));
  if (attachments.nft?.kind !== 'edition' || !messages.some(createsCollection) || messages.some(mints)) return;
  throw new BadgesmithError('no_way_to_mint', 'This edition has no way to mint: no approval is from Mint.', {
    hint: 'Build it as mintable, with a sale or a mint at creation. A series or a generative collection may do without.',
  });
}

function describe(findings: readonly Finding[]): string {
  const shown = findings.slice(0, FINDINGS_SHOWN).map(({ code, path, message }) => `${code} at ${path}: ${message}`);
  const more = findings.length - shown.length;
  return [...shown, ...(more > 0 ? [`check lists ${more} more.`] : [])].join(' ');
}
