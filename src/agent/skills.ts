/** A skill is a page of the documentation, put into the prompt so that the model need not look it up. */
import { PAGES } from '../core/docs/index.js';
import type { Page } from '../core/docs/page.js';
import { templatePage } from '../core/docs/template-page.js';
import { TEMPLATES } from '../core/templates/index.js';
import { findNamed } from '../core/templates/template.js';
import { describeValue } from '../core/text/quote.js';
import { suggest } from '../core/text/suggest.js';
import { refusal } from './errors.js';

export interface SkillInstruction {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly category: 'token-type' | 'feature';
  readonly summary: string;
  readonly instructions: string;
}

export const SKILL_INSTRUCTIONS: readonly SkillInstruction[] = TEMPLATES.map((template) =>
  skillOf(template.id, templatePage(template), template.tags ? 'token-type' : 'feature'),
);

const LEFT_OUT = ['payment-protocol', 'liquidity-pools'];

/** The official agent's skills that are no template, and the page that covers each. */
const GUIDES = new Map([
  ['minting', 'approvals'],
  ['burnable', 'approvals'],
  ['tradable', 'approvals'],
  ['multi-sig-voting', 'approvals'],
  ['immutability', 'permissions'],
  ['auto-mint', 'editing'],
  ['bb-402', 'concepts'],
]);

export function getAllSkillInstructions(): SkillInstruction[] {
  return [...SKILL_INSTRUCTIONS];
}

export function findSkill(name: string): SkillInstruction | undefined {
  const guide = PAGES.find(({ id }) => id === GUIDES.get(name));
  if (guide) return skillOf(name, guide, 'feature');
  const template = findNamed(TEMPLATES, String(name));
  return SKILL_INSTRUCTIONS.find(({ id }) => id === template?.id);
}

/** The skills to which an agent is held. Undefined allows all. */
export function allowedSkills(names: readonly string[] | undefined): SkillInstruction[] | undefined {
  if (names === undefined) return undefined;
  if (!Array.isArray(names)) throw refusal('INVALID_SKILLS', 'skills must be a list of ids.');
  const unknown = names.find((name) => !LEFT_OUT.includes(name) && !findSkill(name));
  if (unknown === undefined) return selectSkills(names, undefined);
  const hint = suggest(
    String(unknown),
    SKILL_INSTRUCTIONS.map(({ id }) => id),
  );
  throw refusal('INVALID_SKILLS', `There is no skill ${describeValue(unknown)}. ${hint}`);
}

/** Drops what is unknown or not allowed, and sorts the rest, so that their order never changes a cached prompt. */
export function selectSkills(
  names: readonly string[],
  allowed: readonly SkillInstruction[] | undefined,
): SkillInstruction[] {
  const leftOut = names.find((name) => LEFT_OUT.includes(name));
  if (leftOut)
    throw refusal('INVALID_SKILLS', `The skill "${leftOut}" is not supported. listSkills() gives those that are.`);
  const found = new Map(names.flatMap((name) => findSkill(name) ?? []).map((skill) => [skill.id, skill]));
  return [...found.values()]
    .filter((skill) => allowed?.some(({ id }) => id === skill.id) ?? true)
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}

function skillOf(id: string, { title, summary, text }: Page, category: SkillInstruction['category']): SkillInstruction {
  return { id, name: title, description: summary, category, summary, instructions: text };
}
