import type { z } from 'zod';
import { readArguments } from '../arguments/read-arguments.js';
import type { Context } from '../context.js';
import type { Attachments } from '../input/drafts.js';
import type { Msg } from '../protocol/messages.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import type { JsonObject } from '../text/json.js';

export interface Built {
  readonly messages: readonly Msg[];
  /** What it does, in a sentence or two. What the design costs or cannot prevent goes to `context.warn`. */
  readonly summary: string;
  readonly attachments?: Attachments;
  /** What the caller must keep and the chain does not hold, such as claim codes. */
  readonly details?: JsonObject;
}

/** A step in the life of a collection. */
export interface Action {
  readonly id: string;
  readonly summary: string;
  readonly params: z.ZodObject;
  build(params: unknown, collection: TokenCollection, context: Context): Promise<Built>;
}

export interface Template {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly params: z.ZodObject;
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

interface TemplateDefinition<Params extends z.ZodObject> extends Omit<Template, 'build'> {
  readonly params: Params;
  build(params: z.output<Params>, context: Context): Built | Promise<Built>;
}

export function defineTemplate<Params extends z.ZodObject>(definition: TemplateDefinition<Params>): Template {
  return {
    ...definition,
    build: async (params, context) => definition.build(readParams(definition.params, params), context),
  };
}

interface ActionDefinition<Params extends z.ZodObject> extends Omit<Action, 'build'> {
  readonly params: Params;
  build(params: z.output<Params>, collection: TokenCollection, context: Context): Built | Promise<Built>;
}

export function defineAction<Params extends z.ZodObject>(definition: ActionDefinition<Params>): Action {
  return {
    ...definition,
    build: async (params, collection, context) =>
      definition.build(readParams(definition.params, params), collection, context),
  };
}

function readParams<Params extends z.ZodObject>(schema: Params, given: unknown): z.output<Params> {
  return readArguments(schema, given ?? {}, 'params') as z.output<Params>;
}
