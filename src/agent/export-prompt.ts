import { messageToJson, toJson } from '../core/protocol/codec/write-json.js';
import { TokenCollection } from '../core/protocol/schema/index.js';
import { findTemplate } from '../core/templates/index.js';
import type { Config } from './config.js';
import { assemblePromptParts, paragraphs } from './prompt.js';
import { DOMAIN_KNOWLEDGE } from './system-prompt.js';
import type { Task } from './task.js';
import { Workspace } from './workspace.js';

const ROLE = `Write one unsigned BitBadges transaction for the request at the end. You have no tools, so ignore what the reference says of calling them.
Answer with a single JSON object and nothing else: {"messages": [{"typeUrl": "…", "value": {…}}]}.
Every number is a decimal string, coin amounts are in base units, and times are Unix milliseconds. Never invent an address.`;

const UPDATE = `To change a live collection, write a /tokenization.MsgUpdateCollection with its collectionId and only the fields that change, each with its flag, such as updateStandards. A flagged field is replaced whole.`;

export interface ExportedPrompt {
  readonly prompt: string;
  readonly communitySkillsIncluded: string[];
}

/** One prompt for a model without tools. Such a model must write messages itself, so it is shown what templates build. */
export async function exportPrompt(config: Config, task: Task): Promise<ExportedPrompt> {
  const workspace = new Workspace(config.hosted, task.creatorAddress);
  const systemPrompt = config.systemPrompt || paragraphs([ROLE, task.isUpdate && UPDATE, DOMAIN_KNOWLEDGE]);
  const parts = await assemblePromptParts(task, { ...config, systemPrompt });
  const templates = task.skills.filter(({ category }) => category === 'token-type').map(({ id }) => id);
  const examples = await Promise.all(
    (templates.length > 0 ? templates : ['fungible-token']).map((id) => exampleOf(id, workspace)),
  );
  const live =
    task.existingCollectionId &&
    (await (await workspace.context().chain()).read('collection', [task.existingCollectionId]));
  const current =
    live && `The collection as it is now:\n${JSON.stringify(toJson(TokenCollection, live, { sparse: true }))}`;
  return {
    prompt: paragraphs([parts.systemPrompt, ...examples, current, parts.userMessage]),
    communitySkillsIncluded: parts.communitySkillsIncluded,
  };
}

async function exampleOf(id: string, workspace: Workspace): Promise<string> {
  const template = findTemplate(id);
  const { messages, summary } = await template.build(template.example, workspace.context());
  const json = JSON.stringify({ messages: messages.map((msg) => messageToJson(msg, { sparse: true })) });
  return `# An example answer: ${id}\n${summary} Follow its shape, not its addresses or amounts.\n${json}`;
}
