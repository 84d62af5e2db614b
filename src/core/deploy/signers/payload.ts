/** Gives out what an outside wallet must sign. `deploy_confirm` ends the deployment. */
import type { SignerState } from '../../chain/chain.js';
import { invalidInput } from '../../errors.js';
import { toHexAddress } from '../../protocol/addresses.js';
import { messageToJson } from '../../protocol/codec/write-json.js';
import { BADGE } from '../../protocol/coins.js';
import { signerOf } from '../../protocol/messages.js';
import { NETWORKS } from '../../protocol/networks.js';
import type { Coin } from '../../protocol/schema/index.js';
import { configuredKey } from '../../signing/configured-key.js';
import { addressOfKey, type PublicKey } from '../../signing/keys.js';
import { rehearse } from '../../signing/outbox.js';
import type { JsonObject } from '../../text/json.js';
import type { Job } from '../job.js';
import { chainIdOf, FLOOR_GAS_PRICE, rpcUrlOf } from '../network.js';
import { tryOnLedger } from '../trial.js';
import { termsOf } from './outbox.js';
import { followReported, newHandoff, seemsUnused } from './outside.js';
import { PRECOMPILE_ADDRESS, precompileCall } from './precompile.js';
import { aminoDoc, directDoc } from './sign-docs.js';
import type { Signer } from './signer.js';

const UNESTIMATED_GAS = 400_000n;
const UNESTIMATED_EVM_GAS = 2_000_000n;

const CONFIRM = 'Then call deploy_confirm with the txHash.';
const COSMOS_INSTRUCTIONS = [
  'Sign signDirect.signBytes, or legacyAmino.signBytes. They are the whole document: hash them with SHA-256 (keccak256 for an Ethereum-style key) and keep the 64 bytes of r and s.',
  "Make a TxRaw of that form's bodyBytes, authInfoBytes and the signature. Send it to broadcastEndpoint, or give it in base64 to deploy_confirm as signedTx (--signed-tx).",
];

export const signer: Signer = {
  async preflight(job, messages) {
    if (wantsEvm(job)) precompileCall(messages);
    if (asksChain(job)) await tryOnLedger(job.context, messages);
  },
  generate: async (job) => ({ handoff: await newHandoff(job, await payloadOf(job)) }),
  follow: (job) => followReported(job, `Sign and send the transaction as the instructions say. ${CONFIRM}`),
  letsGo: seemsUnused,
};

function asksChain({ online, deployment }: Job): boolean {
  return online && !deployment.options.noFetch;
}

function wantsEvm({ deployment: { options } }: Job): boolean {
  return options.withEvmTx === true || /^0x/i.test(options.from?.trim() ?? '');
}

async function payloadOf(job: Job): Promise<JsonObject> {
  const { context, messages } = job;
  const [address = ''] = messages.map(signerOf);
  const state = asksChain(job) ? await (await job.chain()).signerState(address) : undefined;
  const publicKey = await publicKeyOf(job, address, state);
  const { gas, fee, estimated } = await priceOf(job);
  const cosmos = publicKey && cosmosParts(job, { address, publicKey, state, gas, fee });
  const evm = wantsEvm(job) && evmParts(job, address, estimated ? gas : undefined);
  if (!cosmos && !evm) {
    const message = `No public key of ${address} is known until it has sent a transaction, so there are no bytes to sign. For those, deploy again with publicKey (--public-key) in base64 or hex, or with withEvmTx (--with-evm-tx).`;
    context.warn({ code: 'public_key_unknown', message });
  }
  return {
    chain: [(cosmos || !evm) && 'cosmos', evm && 'evm'].filter(Boolean).join('+'),
    chainId: chainIdOf(context.settings),
    fee: { amount: fee.amount.toString(), denom: fee.denom, gas: gas.toString() },
    memo: '',
    messages: messages.map((msg) => messageToJson(msg)),
    ...cosmos,
    ...evm,
    broadcastEndpoint:
      context.settings.network === 'sandbox' ? 'deploy_confirm' : `${rpcUrlOf(context.settings)}/broadcast_tx_sync`,
    instructions: [
      ...(cosmos ? COSMOS_INSTRUCTIONS : []),
      ...(evm ? ['Send evmTx from evmAddress with an Ethereum wallet.'] : []),
      ...(cosmos || evm ? [] : [`Have the wallet of ${address} sign and send messages, with this fee.`]),
      CONFIRM,
    ],
  };
}

interface Sender {
  readonly address: string;
  readonly publicKey: PublicKey;
  readonly state: SignerState | undefined;
  readonly gas: bigint;
  readonly fee: Coin;
}

function cosmosParts(job: Job, { address, publicKey, state, gas, fee }: Sender): JsonObject {
  const numberOf = (name: 'accountNumber' | 'sequence'): bigint => {
    const value = job.deployment.options[name] ?? state?.[name];
    if (value !== undefined) return BigInt(value);
    const cause = asksChain(job) ? `${address} has never received coins, so it has none.` : 'no node told it.';
    throw invalidInput(name, cause, 'Use a funded account and a node, or give --account-number and --sequence.');
  };
  const [accountNumber, sequence] = [numberOf('accountNumber'), numberOf('sequence')];
  const plan = { messages: job.messages, sequence, gas, fee, publicKey };
  const scope = { chainId: chainIdOf(job.context.settings), accountNumber };
  return {
    sender: {
      address,
      accountNumber: `${accountNumber}`,
      sequence: `${sequence}`,
      publicKey: Buffer.from(publicKey.bytes).toString('base64'),
    },
    signDirect: directDoc(plan, scope),
    legacyAmino: aminoDoc(plan, scope),
  };
}

function evmParts({ context, deployment, messages }: Job, address: string, estimate: bigint | undefined): JsonObject {
  const { network } = context.settings;
  // The sandbox runs no EVM. It shows the call with a development chain's id, so that it is no good on mainnet.
  const chainId = NETWORKS[network === 'sandbox' ? 'local' : network].evmChainId;
  // An EVM transaction pays for its call data on top of the work, and the unused part of its limit comes back.
  const gasLimit = BigInt(deployment.options.gas ?? 0) || (estimate ?? 0n) + UNESTIMATED_EVM_GAS;
  return {
    evmAddress: toHexAddress(address),
    evmTx: { to: PRECOMPILE_ADDRESS, ...precompileCall(messages), value: '0', chainId, gasLimit: gasLimit.toString() },
  };
}

async function priceOf(job: Job): Promise<{ gas: bigint; fee: Coin; estimated: boolean }> {
  const { context, deployment, messages } = job;
  const { options } = deployment;
  if (asksChain(job)) {
    // The guard is for what this process signs, so it is told of no account of its own.
    const unguarded = { ...context, account: async () => undefined };
    const { gas, fee } = await rehearse(unguarded, messages, await termsOf(context, options));
    if (gas && fee) return { gas, fee, estimated: true };
  }
  const isSandbox = context.settings.network === 'sandbox';
  const gas = BigInt(options.gas ?? 0) || UNESTIMATED_GAS;
  if (!isSandbox && !options.gas) {
    context.warn({
      code: 'gas_not_estimated',
      message: `No node estimated the gas, so it is ${gas}. Set it with --gas.`,
    });
  }
  const amount = BigInt(options.fee ?? 0) || (isSandbox ? 0n : gas * FLOOR_GAS_PRICE);
  return { gas, fee: { denom: options.feeDenom ?? BADGE.denom, amount }, estimated: false };
}

async function publicKeyOf(job: Job, address: string, state: SignerState | undefined): Promise<PublicKey | undefined> {
  const { context, deployment } = job;
  if (deployment.options.publicKey !== undefined) return parsePublicKey(deployment.options.publicKey, address);
  return (await context.account())?.address === address ? (await configuredKey(context)).publicKey : state?.publicKey;
}

/** The address tells whether the key is used in the Cosmos or the Ethereum way. */
function parsePublicKey(typed: string, address: string): PublicKey {
  const text = typed.trim().replace(/^0x(?=[\da-f]{66}$)/i, '');
  const bytes = Buffer.from(text, /^[\da-f]{66}$/i.test(text) ? 'hex' : 'base64');
  const hint = "Give the signer's compressed secp256k1 public key: 33 bytes, in base64 or hex.";
  if (bytes.length !== 33) throw invalidInput('publicKey', `it has ${bytes.length} bytes.`, hint);
  const key = (['cosmos', 'ethereum'] as const)
    .map((style) => ({ style, bytes }))
    .find((each) => isKeyOf(each, address));
  if (key) return key;
  throw invalidInput('publicKey', `it is not the key of ${address}.`, hint);
}

function isKeyOf(key: PublicKey, address: string): boolean {
  try {
    return addressOfKey(key) === address;
  } catch {
    // The bytes are no point of the curve.
    return false;
  }
}
