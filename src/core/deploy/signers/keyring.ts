/** A key in the keyring of `bitbadgeschaind`: the command is printed, or run with an argument list. */
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PRICE_SCALE } from '../../chain/chain.js';
import { BadgesmithError } from '../../errors.js';
import { toDecimal } from '../../protocol/amounts.js';
import { BADGE } from '../../protocol/coins.js';
import { createsCollection, type Msg, signerOf } from '../../protocol/messages.js';
import { quote } from '../../text/quote.js';
import { shellLine } from '../../text/shell.js';
import type { Job, Step } from '../job.js';
import { chainIdOf, FLOOR_GAS_PRICE, rpcUrlOf } from '../network.js';
import { type KeyringCommand, keyringCommand, verbOf } from './keyring-command.js';
import { runKeyring } from './keyring-program.js';
import { followReported, newHandoff, seemsUnused } from './outside.js';
import type { Signer } from './signer.js';

const BINARY = 'bitbadgeschaind';
const PRICE_DECIMALS = PRICE_SCALE.toString().length - 1;
/** A run that is cut short leaves its outcome unknown, so none begins with less of the call's time left. */
const LEAST_RUN_MS = 10_000;
const RESERVE_MS = 2000;

const AFTER_PRINTING = 'Run commandLine, then call deploy_confirm with each txhash that it prints, in order.';
const AFTER_SILENCE =
  "The keyring's program ended without naming a transaction, and may have sent one. Look the account up, then call deploy_confirm with the hash; if there is none, deploy with a new idempotencyKey.";

export const signer: Signer = {
  async preflight({ context }, messages) {
    for (const [index, msg] of messages.entries()) verbOf(msg, `messages[${index}]`);
    if (messages.length === 1) return;
    const message = `A keyring sends each of the ${messages.length} messages as a transaction of its own, so a later one can fail alone.`;
    context.warn({ code: 'not_atomic', message });
  },
  generate: (job) => (job.deployment.options.exec ? execute(job) : print(job)),
  follow: (job) => followReported(job, job.deployment.options.exec ? AFTER_SILENCE : AFTER_PRINTING),
  letsGo: seemsUnused,
};

async function print(job: Job): ReturnType<Step> {
  const { context, deployment, messages } = job;
  const commands = await Promise.all(messages.map(async (msg) => keyringCommand(msg, await flagsOf(job, msg))));
  if (messages.slice(1).some(({ value }) => 'collectionId' in value && value.collectionId === 0n)) {
    const message =
      "A later message has collection id 0, which alone means anyone's newest collection. Run the first command and confirm it: the rest then come with the real id.";
    context.warn({ code: 'collection_id_unknown', message });
  }
  const lines = commands.map(({ args }) => shellLine([deployment.options.binary ?? BINARY, ...args]));
  const output = {
    commandLine: lines.join(' && sleep 6 && '),
    msgFilePaths: commands.flatMap(({ file }) => file ?? []),
    mode: 'print-only',
    multiMsg: messages.length > 1,
  };
  return { handoff: await newHandoff(job, output) };
}

/** Sends the first message. Once that is in a block, the deployment comes back here for the next. */
async function execute(job: Job): ReturnType<Step> {
  const { context, deployment, messages } = job;
  const [msg] = messages;
  if (!msg || deployment.handoff?.running) return {};
  const [flags, handoff] = [await flagsOf(job, msg), await newHandoff(job, {})];
  const timeoutMs = Math.floor(context.deadline - context.now() - RESERVE_MS);
  if (timeoutMs < LEAST_RUN_MS) return { status: 'InProgress', next: 'Call deploy_status to run the keyring.' };

  const command = await keyringCommand(msg, flags);
  await job.save({ handoff: { ...handoff, running: true } });
  const sent = await runKeyring(deployment.options.binary ?? BINARY, command.args, timeoutMs).finally(() =>
    tidy(command),
  );
  if (!sent) return {};
  const { txHash, ...result } = sent;
  const output = messages.length > 1 ? { unsentMessages: messages.length - 1 } : {};
  if (result.code === 0) return { txHash, handoff: { ...handoff, output, result, reported: [txHash] } };
  throw new BadgesmithError(
    'refused',
    `The node refuses the transaction (code ${result.code}): ${quote(result.rawLog, 500)}.`,
    {
      hint: 'Nothing was spent. Mend the cause, then deploy again.',
    },
  );
}

async function tidy({ file }: KeyringCommand): Promise<void> {
  if (file) await rm(dirname(file), { recursive: true, force: true });
}

async function flagsOf(job: Job, msg: Msg): Promise<string[]> {
  const { settings } = job.context;
  // The program finds a key by its address too.
  const {
    from = signerOf(msg),
    keyringBackend = 'os',
    keyringHome,
    gas = '0',
    fee = '0',
    feeDenom,
  } = job.deployment.options;
  const { denom, scaledPrice } = job.online
    ? await (await job.chain()).feeRules()
    : { denom: BADGE.denom, scaledPrice: FLOOR_GAS_PRICE * PRICE_SCALE };
  // The program simulates with no fee, and paying one takes more than 30% of a small transaction's gas.
  const adjustment = createsCollection(msg) ? '1.3' : '1.7';
  return [
    ...['--from', from, '--chain-id', chainIdOf(settings), '--node', rpcUrlOf(settings) ?? ''],
    ...['--keyring-backend', keyringBackend, ...(keyringHome ? ['--home', keyringHome] : [])],
    ...(gas === '0' ? ['--gas', 'auto', '--gas-adjustment', adjustment] : ['--gas', gas]),
    ...(fee === '0'
      ? ['--gas-prices', toDecimal(scaledPrice, PRICE_DECIMALS) + denom]
      : ['--fees', fee + (feeDenom ?? denom)]),
    '--yes',
  ];
}
