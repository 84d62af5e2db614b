import { z } from 'zod';
import type { BadgesmithError } from '../errors.js';
import { Attachments } from '../input/drafts.js';
import { messageFromJson } from '../protocol/codec/read-message.js';
import { messageToJson } from '../protocol/codec/write-json.js';
import type { Msg } from '../protocol/messages.js';
import { SignerOptions } from './options.js';

export const STEPS = [
  'Validate',
  'UploadMetadata',
  'UploadCode',
  'GenerateTransaction',
  'AwaitTransaction',
  'RecordTransaction',
] as const;
export type StepName = (typeof STEPS)[number];

/** `Pending` waits for something outside, such as a block or a signature. `InProgress` has work of its own left. */
const Status = z.enum(['Pending', 'InProgress', 'Completed', 'Failed']);

const Failure = z.object({
  code: z.string(),
  message: z.string(),
  hint: z.string().optional(),
  path: z.string().optional(),
  /** The finding codes that a retry must acknowledge. */
  acknowledge: z.array(z.string()).optional(),
});
export type Failure = z.infer<typeof Failure>;

const json = z.record(z.string(), z.unknown());

/** A local file as Validate read it: `hash` names its copy in the store. */
const KeptFile = z.object({ name: z.string(), type: z.string(), hash: z.string() });
export type KeptFile = z.infer<typeof KeptFile>;

const KeptContent = z.object({
  publisher: z.enum(['s3', 'ipfs']).optional(),
  unchanged: z.array(z.string()),
  media: z.array(KeptFile),
  code: z.array(KeptFile),
});

/** What was given to a signer outside this process, which may use it at any later time. */
const Handoff = z.object({
  /** What the caller needs for signing, as fields of the answer until the deployment is over. */
  output: json,
  /** What the signer said, as fields of the answer. */
  result: json.optional(),
  /** The signer's sequence and the chain's height then, where a node could be asked. */
  sequence: z.string().optional(),
  height: z.string().optional(),
  bridge: z.object({ state: z.string(), port: z.int(), expiresAt: z.number() }).optional(),
  /** The keyring's program was started, and has not been heard to end. */
  running: z.boolean().optional(),
  /** The hashes that were said to be its transaction. */
  reported: z.array(z.string()).optional(),
  /** A signed transaction to send, in base64. */
  signedTx: z.string().optional(),
});
export type Handoff = z.infer<typeof Handoff>;

const Progress = z.object({
  status: Status,
  currentStep: z.enum(STEPS),
  txHash: z.string().optional(),
  /** Of the transactions before the last, where a keyring sends one for each message. */
  earlierTxHashes: z.array(z.string()).optional(),
  collectionId: z.string().optional(),
  storeId: z.string().optional(),
  baseUri: z.string().optional(),
  codeUri: z.string().optional(),
  error: Failure.optional(),
  /** What an unfinished deployment waits for, and what to do. */
  next: z.string().optional(),
  /** It waits for the person, and nothing is signed. */
  needsApproval: z.boolean().optional(),
});

export const Deployment = Progress.extend({
  id: z.string(),
  /** The id of the draft that it was started from. */
  draft: z.string(),
  /** What is still to be sent. UploadMetadata puts the final metadata in. */
  messages: z.array(json),
  attachments: Attachments,
  options: SignerOptions,
  acknowledged: z.array(z.string()),
  /** Counts transactions that failed in a block, since each has used up its key in the outbox. */
  attempt: z.int(),
  content: KeptContent.optional(),
  burner: z.object({ address: z.string(), recoveryPath: z.string() }).optional(),
  handoff: Handoff.optional(),
});
export type Deployment = z.infer<typeof Deployment>;

/** A deployment as tools and verbs show it. Its signer adds fields of its own. */
export const DeploymentView = z.looseObject({ deploymentId: z.string().optional(), ...Progress.shape });
export type DeploymentView = z.infer<typeof DeploymentView>;

export function viewOf(deployment: Deployment): DeploymentView {
  const { id, burner, handoff } = deployment;
  return {
    deploymentId: id,
    ...Progress.parse(deployment),
    ...(burner && { ephemeralAddress: burner.address, recoveryPath: burner.recoveryPath }),
    ...(!isOver(deployment) && handoff?.output),
    ...handoff?.result,
  };
}

export function isOver({ status }: Pick<Deployment, 'status'>): boolean {
  return status === 'Completed' || status === 'Failed';
}

export function failureFrom(error: BadgesmithError & Pick<Failure, 'acknowledge'>): Failure {
  const { code, message, hint, path, acknowledge } = error;
  return { code, message, hint, path, acknowledge };
}

export function storedMessages(messages: readonly Msg[]): Deployment['messages'] {
  return messages.map((msg) => ({ ...messageToJson(msg, { sparse: true }) }));
}

export function messagesOf({ messages }: Pick<Deployment, 'messages'>): Msg[] {
  return messages.map((stored, index) => messageFromJson(stored, `messages[${index}]`));
}
