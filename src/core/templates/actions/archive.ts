/** Archiving stops every transfer, so it serves as a pause. */
import { createMessage, type Msg } from '../../protocol/messages.js';
import { defineAction, notPossible } from '../action.js';
import type { Scene } from '../scene.js';
import type { Built } from '../template.js';

/** The message replaces the permission too, so it repeats the present one. */
export function archiving({ signer, id, collection }: Scene, isArchived: boolean): Msg {
  const canArchiveCollection = collection.collectionPermissions?.canArchiveCollection;
  return createMessage('SetIsArchived', { creator: signer, collectionId: id, isArchived, canArchiveCollection });
}

function setPaused(scene: Scene, paused: boolean): Built {
  if (scene.collection.isArchived === paused) {
    throw notPossible(`Collection ${scene.id} is ${paused ? 'already' : 'not'} paused.`, 'Nothing needs doing.');
  }
  const summary = paused
    ? `Pauses collection ${scene.id}: nothing goes in, moves or comes out until it is resumed.`
    : `Resumes collection ${scene.id}.`;
  return { messages: [archiving(scene, paused)], summary };
}

export const pause = defineAction({
  id: 'pause',
  aliases: ['freeze', 'archive'],
  summary: "The manager, or a vault's owner, stops all transfers, deposits and withdrawals, if the permissions allow.",
  params: {},
  signedBy: ['owner', 'manager'],
  build: (_params, scene) => setPaused(scene, true),
});

export const resume = defineAction({
  id: 'resume',
  aliases: ['unpause', 'unfreeze', 'unarchive'],
  summary: 'Ends a pause.',
  params: {},
  signedBy: ['owner', 'manager'],
  build: (_params, scene) => setPaused(scene, false),
});
