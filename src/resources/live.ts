/** Resources that are made when they are read. Drafts, deployments and previews are those of the caller's tenant. */
import { loadPage } from '../core/analysis/preview/saved-pages.js';
import { parseId } from '../core/arguments/fields.js';
import type { Context } from '../core/context.js';
import { readDeployment } from '../core/deploy/registry.js';
import { collectionPage } from '../core/docs/collection-page.js';
import { loadDraft } from '../core/input/drafts.js';
import { messageToJson } from '../core/protocol/codec/write-json.js';

/** Its URI is `badgesmith://<folder>/{<variable>}`. */
export interface LiveResource {
  readonly folder: string;
  readonly variable: string;
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly mimeType: string;
  read(context: Context, id: string): Promise<string>;
}

export const LIVE_RESOURCES: readonly LiveResource[] = [
  {
    folder: 'drafts',
    variable: 'draft',
    name: 'draft',
    title: 'Draft',
    description: "A draft's messages, as JSON that any input takes.",
    mimeType: 'application/json',
    async read(context, id) {
      const { messages } = await loadDraft(context, id, 'draft');
      return JSON.stringify({ messages: messages.map((msg) => messageToJson(msg)) });
    },
  },
  {
    folder: 'deployments',
    variable: 'deploymentId',
    name: 'deployment',
    title: 'Deployment',
    description: 'Where a deployment stands. Reading it does not carry it on; deploy_status does.',
    mimeType: 'application/json',
    read: async (context, id) => JSON.stringify(await readDeployment(context, id)),
  },
  {
    folder: 'collections',
    variable: 'collectionId',
    name: 'collection',
    title: "A collection's documentation",
    description: "A live collection's rules and how to use it. For a vault, also a ready prompt for its agent.",
    mimeType: 'text/markdown',
    read: async (context, id) => collectionPage(context, parseId(id, 'collectionId')),
  },
  {
    folder: 'previews',
    variable: 'previewId',
    name: 'preview',
    title: 'Preview page',
    description: 'The page that preview made. It is for people: explain says the same in fewer tokens.',
    mimeType: 'text/html',
    read: loadPage,
  },
];
