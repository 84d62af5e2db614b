import * as field from '../../arguments/fields.js';
import type { Context } from '../../context.js';
import type { Ranges } from '../../protocol/ranges.js';
import { formatTime } from '../../protocol/time.js';
import { ownerOf } from '../parts/params.js';
import { soleId } from '../parts/reading.js';
import { Scene } from '../scene.js';
import type { Built } from '../template.js';
import { type OrderTerms, placeOrder } from './order.js';

export const ownerParams = {
  address: field.address.optional().describe('Who places it and signs. Default: the configured account.'),
  creator: field.address.optional().describe('The same as address.'),
};

/** Where an order goes, and from when to when it holds. */
export interface Venue extends Pick<OrderTerms, 'owner' | 'collectionId' | 'end'> {
  readonly context: Context;
  readonly scene: Scene | undefined;
}

interface VenueParams {
  readonly address?: string | undefined;
  readonly creator?: string | undefined;
  readonly collectionId: bigint;
  expiration(now: bigint, name: string): bigint;
}

export async function venueOf(params: VenueParams, context: Context): Promise<Venue> {
  const { collectionId } = params;
  const owner = await ownerOf(params.address, params.creator, 'address', context);
  const end = params.expiration(await (await context.chain()).now(), 'expiration');
  return { context, owner, collectionId, end, scene: await Scene.ifDeployed(context, collectionId, owner) };
}

export async function place(venue: Venue, terms: Omit<OrderTerms, keyof Venue>, offer: string): Promise<Built> {
  const { context, scene, collectionId, end } = venue;
  const { message, approvalId } = placeOrder({ ...venue, ...terms }, `${offer}.`, context);
  const summary = `${offer}, in collection ${collectionId}, until ${formatTime(end)}. Nothing is escrowed.`;
  const built = { messages: [message], summary, details: { order: approvalId } };
  return scene ? scene.withForecast(built) : built;
}

export async function warnIfNotHeld({ scene, owner, context }: Venue, amount: bigint, tokenIds: Ranges): Promise<void> {
  if (!scene || (await scene.held(owner, soleId(tokenIds))) >= amount) return;
  context.warn({
    code: 'tokens_not_held',
    message: `${owner} does not hold what is offered, so nobody can fill this order yet.`,
  });
}
