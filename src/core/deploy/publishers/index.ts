import type { Context } from '../../context.js';
import type { Settings } from '../../settings/index.js';
import type { Publisher } from './publisher.js';

export type PublisherName = 's3' | 'ipfs';

/** With both, a deployment goes to the bucket, and IPFS is kept for `finalize_metadata`. */
export function configuredPublisher({ s3Url, ipfsUrl }: Settings): PublisherName | undefined {
  if (s3Url) return 's3';
  return ipfsUrl ? 'ipfs' : undefined;
}

export async function openPublisher(context: Context, name: PublisherName): Promise<Publisher> {
  if (name === 's3') return new (await import('./s3.js')).Bucket(context);
  return new (await import('./ipfs.js')).Kubo(context);
}
