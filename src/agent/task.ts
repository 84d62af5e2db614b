import { randomUUID } from 'node:crypto';
import { parseId } from '../core/arguments/fields.js';
import { BadgesmithError } from '../core/errors.js';
import { addressOf, asOption, type Config, choiceOf } from './config.js';
import { BitBadgesBuilderAgentError, refusal } from './errors.js';
import { type BuildMode, type BuildOptions, MODES, type ValidateOptions } from './options.js';
import type { PromptContext } from './prompt.js';
import { type SkillInstruction, selectSkills } from './skills.js';
import { Workspace } from './workspace.js';

const LONGEST_PROMPT = 200_000;

/** One build's request, with its options read and its defaults filled in. */
export interface Task extends PromptContext {
  readonly sessionId: string;
  readonly mode: BuildMode;
  readonly skills: readonly SkillInstruction[];
}

export function taskOf(config: Config, prompt: string, options: BuildOptions): Task {
  if (typeof prompt !== 'string' || prompt.trim() === '' || prompt.length > LONGEST_PROMPT) {
    throw refusal(
      'INVALID_PROMPT',
      `The prompt must be text that says what to build, in at most ${LONGEST_PROMPT} characters.`,
    );
  }
  const { selectedSkills = [] } = options;
  if (!Array.isArray(selectedSkills)) throw refusal('INVALID_SKILLS', 'selectedSkills must be a list of ids.');
  const target = targetOf(config, options);
  const mode =
    choiceOf(options.mode, 'mode', MODES) ?? config.defaultMode ?? (target.existingCollectionId ? 'update' : 'create');
  const skills = selectSkills(selectedSkills, config.skills);
  return {
    ...options,
    ...target,
    prompt,
    sessionId: options.sessionId || `agent-${randomUUID()}`,
    mode,
    isUpdate: mode === 'update',
    isRefinement: mode === 'refine',
    skills,
    selectedSkills: skills.map(({ id }) => id),
  };
}

type Target = Pick<ValidateOptions, 'creatorAddress' | 'existingCollectionId'>;

/** Who signs, and which live collection is meant. The id 0 is the chain's word for a new one. */
export function targetOf(config: Config, { creatorAddress, existingCollectionId: id }: Target): Target {
  const isLive = id && String(id) !== '0';
  return {
    creatorAddress: addressOf(creatorAddress, 'creatorAddress') ?? config.defaultCreatorAddress,
    existingCollectionId: isLive ? asOption(() => parseId(String(id), 'existingCollectionId')).toString() : undefined,
  };
}

/** Fetches the live collection before any token is spent. Only its manager can change it, so that is the default signer. */
export async function openWorkspace(
  config: Config,
  { creatorAddress, existingCollectionId: id }: Target,
): Promise<Workspace> {
  const workspace = new Workspace(config.hosted, creatorAddress);
  if (!id) return workspace;
  const chain = await workspace.context().chain();
  const collection = await chain.read('collection', [id]).catch((error: unknown) => {
    throw error instanceof BadgesmithError
      ? new BitBadgesBuilderAgentError(error.message, 'COLLECTION_UNAVAILABLE', 502)
      : error;
  });
  if (!collection) {
    const sources =
      'Live collections come from onChainSnapshotFetcher, or else from the API, given bitbadgesApiKey or bitbadgesApiUrl.';
    throw new BitBadgesBuilderAgentError(`Collection ${id} was not found. ${sources}`, 'COLLECTION_UNAVAILABLE', 404);
  }
  workspace.creator ??= collection.manager || undefined;
  return workspace;
}
