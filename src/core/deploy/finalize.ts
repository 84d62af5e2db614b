/** Makes a collection's metadata permanent: content-addressed, and beyond the manager's reach. */
import { requireCollection } from '../chain/collections.js';
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { type Subject, subjectOf } from '../input/subject.js';
import { fromNowOn, isForbiddenForever } from '../ledger/permissions/locks.js';
import { createMessage, type Msg } from '../protocol/messages.js';
import { coversRanges, FULL, mergeRanges, rangesOverlap, subtractRanges } from '../protocol/ranges.js';
import {
  type ActionPermission,
  CollectionPermissions,
  create,
  type TokenCollection,
} from '../protocol/schema/index.js';
import { FORBIDDEN_FOREVER } from '../templates/parts/permissions.js';
import { deploy } from './deploy.js';
import type { DeploymentView } from './deployment.js';
import { permanentMetadata } from './metadata/permanent.js';
import type { SignerOptions } from './options.js';
import { openRegistry, readDeployment } from './registry.js';
import { deploymentIdOf } from './start.js';
import { resumeDeployment } from './workflow.js';

export interface Finalization {
  readonly collectionId?: bigint | undefined;
  /** Names the collection by the deployment that made it. */
  readonly deploymentId?: string | undefined;
  readonly options: SignerOptions;
  readonly acknowledge?: readonly string[] | undefined;
}

/** It is a deployment of one update, and a collection has one such deployment. */
export async function finalizeMetadata(context: Context, request: Finalization): Promise<DeploymentView> {
  const id = await collectionIdOf(context, request);
  const idempotencyKey = `finalize_metadata of collection ${id}`;
  const earlier = await (await openRegistry(context)).find(deploymentIdOf(context, { idempotencyKey }));
  if (earlier?.txHash && earlier.status !== 'Failed') return resumeDeployment(context, earlier.id);

  const update = await finalUpdate(context, await requireCollection(context, id));
  if (!update)
    return { status: 'Completed', currentStep: 'RecordTransaction', collectionId: `${id}`, alreadyFinal: true };
  const { options, acknowledge } = request;
  const read = async (): Promise<Subject> => subjectOf({ messages: [update], attachments: {} });
  return deploy(context, { read, options, acknowledge, idempotencyKey });
}

async function collectionIdOf(context: Context, { collectionId, deploymentId }: Finalization): Promise<bigint> {
  if ((collectionId === undefined) === (deploymentId === undefined)) {
    throw invalidInput('collectionId', 'exactly one of it and deploymentId is needed.', 'Name the collection.');
  }
  const id = collectionId ?? (await readDeployment(context, deploymentId ?? '')).collectionId;
  if (id !== undefined) return BigInt(id);
  throw invalidInput('deploymentId', 'that deployment has made no collection yet.', 'Call deploy_status first.');
}

/** Undefined where there is nothing left to do. */
async function finalUpdate(context: Context, collection: TokenCollection): Promise<Msg | undefined> {
  const { collectionId, manager } = collection;
  const now = await (await context.chain()).now();
  const permissions = collection.collectionPermissions ?? create(CollectionPermissions, {});
  const { canUpdateCollectionMetadata: own, canUpdateTokenMetadata: tokens } = permissions;
  const tokenCover = mergeRanges(tokens.flatMap(({ tokenIds }) => tokenIds));
  const frozen = {
    collection: manager === '' || isForbiddenForever(own, now),
    tokens:
      manager === '' || (coversRanges(tokenCover, FULL) && tokens.every((entry) => isForbiddenForever([entry], now))),
  };
  assertLockable([...own.slice(0, 1), ...tokens], now, manager);
  const metadata = await permanentMetadata(context, collection, {
    collection: frozen.collection,
    tokens: frozen.tokens || tokens.some((entry) => isForbiddenForever([entry], now)),
  });
  if (frozen.collection && frozen.tokens) return undefined;
  return createMessage('UpdateCollection', {
    creator: manager,
    collectionId,
    updateCollectionMetadata: !frozen.collection && metadata.collectionMetadata !== undefined,
    updateTokenMetadata: !frozen.tokens,
    ...metadata,
    updateCollectionPermissions: true,
    collectionPermissions: {
      ...permissions,
      canUpdateCollectionMetadata: own.length > 0 ? own.map(locked) : [FORBIDDEN_FOREVER],
      canUpdateTokenMetadata: [
        ...tokens.map(locked),
        ...(coversRanges(tokenCover, FULL) ? [] : [{ ...FORBIDDEN_FOREVER, tokenIds: FULL }]),
      ],
    },
  });
}

/** Permitted times can never be taken back, so all the others are forbidden. */
function locked<Entry extends ActionPermission>(entry: Entry): Entry {
  return { ...entry, permanentlyForbiddenTimes: subtractRanges(FULL, mergeRanges(entry.permanentlyPermittedTimes)) };
}

function assertLockable(entries: readonly ActionPermission[], now: bigint, manager: string): void {
  const open = entries.some(({ permanentlyPermittedTimes }) =>
    rangesOverlap(mergeRanges(permanentlyPermittedTimes), fromNowOn(now)),
  );
  if (!open || manager === '') return;
  throw new BadgesmithError(
    'cannot_lock',
    "The collection's metadata permissions are permanently permitted, and the chain lets nobody lock them.",
    {
      hint: 'Only a collection that leaves them neutral can be finalized. Its metadata can still be changed with edit_draft.',
    },
  );
}
