import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import type { TokenCollection } from '../protocol/schema/index.js';

/** A collection on the configured network, or an error that says where it was looked for. */
export async function requireCollection(context: Context, id: bigint, path = 'collectionId'): Promise<TokenCollection> {
  const collection = await (await context.chain()).read('collection', [id.toString()]);
  if (collection) return collection;
  const { network } = context.settings;
  throw new BadgesmithError('not_found', `${path}: there is no collection ${id} on the ${network} network.`, {
    path,
    hint:
      network === 'sandbox'
        ? 'The sandbox has only what was deployed in it. For a live collection, set BADGESMITH_NETWORK=mainnet.'
        : 'Check the id; deploy_status gives the id of a deployment.',
  });
}
