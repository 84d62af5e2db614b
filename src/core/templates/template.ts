import type { z } from 'zod';
import { anyObject } from '../arguments/fields.js';
import { readArguments } from '../arguments/read-arguments.js';
import type { Context } from '../context.js';
import type { Attachments } from '../input/drafts.js';
import type { Msg } from '../protocol/messages.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import type { JsonObject } from '../text/json.js';
import { warnOfExampleAddresses } from './parts/examples.js';
import { withIdsAsText } from './parts/token-ids.js';

export interface Built {
  /** Empty for an action that only looks something up. */
  readonly messages: readonly Msg[];
  /** What it does, in a sentence or two. What the design costs or cannot prevent goes to `context.warn`. */
  readonly summary: string;
  readonly attachments?: Attachments;
  /** What the caller must keep and the chain does not hold, such as claim codes. */
  readonly details?: JsonObject;
}

interface Named {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly params: z.ZodObject;
}

/** A step in the life of a collection. */
export interface Action extends Named {
  build(params: unknown, collection: TokenCollection, context: Context): Promise<Built>;
}

export interface Template extends Named {
  /** Parameters that work as they stand. */
  readonly example: JsonObject;
  readonly actions?: readonly Action[];
  /** The `standards` strings that claim this standard. A collection with any one of them makes the claim. */
  readonly tags?: readonly string[];
  /** Whether a collection is of this standard, whoever made it, and so has its actions. It may still not conform. */
  recognises?(collection: TokenCollection): boolean;
  /** What keeps the BitBadges site from recognising the collection as this standard: one sentence a fault. */
  conformance?(collection: TokenCollection): string[];
  build(params: unknown, context: Context): Promise<Built>;
}

/** Other names that people give a parameter, each with the name in the schema. */
export type Synonyms = Readonly<Record<string, string>>;

interface TemplateDefinition<Params extends z.ZodObject> extends Omit<Template, 'build'> {
  readonly params: Params;
  readonly synonyms?: Synonyms;
  build(params: z.output<Params>, context: Context): Built | Promise<Built>;
}

/** Unless it says otherwise, a template with tags recognises the collections that carry one. */
export function defineTemplate<Params extends z.ZodObject>(definition: TemplateDefinition<Params>): Template {
  const { synonyms, ...template } = definition;
  const { tags } = template;
  return {
    ...(tags && { recognises: ({ standards }) => tags.some((tag) => standards.includes(tag)) }),
    ...template,
    async build(given, context) {
      const params = readParams(definition.params, given, synonyms);
      warnOfExampleAddresses(given, context);
      return definition.build(params, context);
    },
  };
}

export function readParams<Params extends z.ZodObject>(
  schema: Params,
  given: unknown,
  synonyms: Synonyms = {},
): z.output<Params> {
  return readArguments(
    schema,
    withIdsAsText(renamed(paramsObject(given), schema, synonyms)),
    'params',
  ) as z.output<Params>;
}

export function paramsObject(given: unknown): JsonObject {
  return readArguments(anyObject, given ?? {}, 'params') as JsonObject;
}

/** They hold wherever the schema has the name and not the synonym. */
const USUAL_SYNONYMS: Synonyms = { tokenId: 'tokenIds', recipient: 'to', recipients: 'to', coin: 'denom' };

/** Where a parameter is given under two names, the second stays as it is, to be refused as a stray. */
function renamed(params: JsonObject, schema: z.ZodObject, synonyms: Synonyms): JsonObject {
  const names = Object.keys(params);
  for (const [synonym, name] of Object.entries({ ...USUAL_SYNONYMS, ...synonyms })) {
    const index = names.indexOf(synonym);
    const applies = name in schema.shape && !(synonym in schema.shape);
    if (index >= 0 && applies && !names.includes(name)) names[index] = name;
  }
  return Object.fromEntries(Object.values(params).map((value, index) => [names[index], value]));
}

/** Finds by id or alias, in any case and with any separator. */
export function findNamed<Item extends Named>(items: readonly Item[], name: string): Item | undefined {
  const fold = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  return items.find(({ id, aliases = [] }) => [id, ...aliases].some((known) => fold(known) === fold(name)));
}
