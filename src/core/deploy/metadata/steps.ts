/** The upload steps. They work from copies in the store, so that a replica without the files can finish them. */
import { z } from 'zod';
import { BadgesmithError } from '../../errors.js';
import { sha256 } from '../../protocol/hash.js';
import { defineRecords, type Records } from '../../store/records.js';
import { type Deployment, type KeptFile, storedMessages } from '../deployment.js';
import type { Job, Step } from '../job.js';
import { openPublisher } from '../publishers/index.js';
import type { PublicFile } from '../publishers/publisher.js';
import type { Content } from './content.js';
import { resolveMetadata } from './resolve.js';

const fileRecords = defineRecords({ kind: 'deployment-files', format: 1, schema: z.string() });

/** Stores what Validate gathered, and gives the deployment's note of it. */
export async function keepContent(job: Job, content: Content): Promise<Partial<Deployment>> {
  const [media, code] = [await keep(job, content.media), await keep(job, content.code)];
  return { content: { publisher: content.publisher, unchanged: [...content.unchanged], media, code } };
}

export const uploadMetadata: Step = async (job) => {
  const content = await keptContent(job);
  const publisher = content.publisher && (await openPublisher(job.context, content.publisher));
  const { messages, baseUri } = await resolveMetadata(job.draft, content, publisher);
  return { messages: storedMessages(messages), baseUri };
};

export const uploadCode: Step = async (job) => {
  const { publisher, code } = await keptContent(job);
  if (!publisher || code.length === 0) return {};
  return { codeUri: await (await openPublisher(job.context, publisher)).publish(code) };
};

export async function discardContent(job: Job): Promise<void> {
  const { media = [], code = [] } = job.deployment.content ?? {};
  if (media.length + code.length > 0) await copiesOf(job).clear();
}

function copiesOf({ context, deployment }: Job): Records<string> {
  return fileRecords(context.store, context.tenant, context.settings.network, deployment.id);
}

async function keep(job: Job, files: readonly PublicFile[]): Promise<KeptFile[]> {
  const kept: KeptFile[] = [];
  for (const { name, type, bytes } of files) {
    const hash = sha256(bytes).toString('hex');
    await copiesOf(job).put(hash, Buffer.from(bytes).toString('base64'));
    kept.push({ name, type, hash });
  }
  return kept;
}

async function keptContent(job: Job): Promise<Content> {
  const { publisher, unchanged = [], media = [], code = [] } = job.deployment.content ?? {};
  return { publisher, unchanged, media: await restore(job, media), code: await restore(job, code) };
}

async function restore(job: Job, kept: readonly KeptFile[]): Promise<PublicFile[]> {
  const files: PublicFile[] = [];
  for (const { name, type, hash } of kept) {
    const base64 = await copiesOf(job).get(hash);
    if (base64 === undefined) {
      throw new BadgesmithError('media_unreadable', 'The stored copy of a file is gone.', { hint: 'Deploy again.' });
    }
    files.push({ name, type, bytes: Buffer.from(base64, 'base64') });
  }
  return files;
}
