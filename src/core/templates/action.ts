import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { readArguments } from '../arguments/read-arguments.js';
import { addressOrAccount } from '../chain/account.js';
import { BadgesmithError, invalidInput } from '../errors.js';
import { coinOf } from '../protocol/coins.js';
import type { TokenCollection } from '../protocol/schema/index.js';
import type { JsonObject } from '../text/json.js';
import { assertAbsent } from './parts/params.js';
import { denomsOf } from './parts/reading.js';
import { Scene } from './scene.js';
import { type Action, type Built, paramsObject, readParams, type Synonyms, type Template } from './template.js';

const signer = field.address.optional().describe('Who signs. Default: the configured account.');

interface ActionDefinition<Shape extends z.ZodRawShape> extends Omit<Action, 'build' | 'params'> {
  /** Every action also takes `creator`. */
  readonly params: Shape;
  readonly synonyms?: Synonyms;
  /** The roles that sign it, each of which is then another name for `creator`. */
  readonly signedBy?: readonly string[];
  build(params: z.output<z.ZodObject<Shape>>, scene: Scene): Built | Promise<Built>;
}

/** What an action builds is tried out at once, so that its answer tells the cost, or why the chain would refuse it. */
export function defineAction<Shape extends z.ZodRawShape>(definition: ActionDefinition<Shape>): Action {
  const { synonyms, signedBy = [], ...action } = definition;
  const signers = Object.fromEntries(['signer', 'address', 'from', ...signedBy].map((name) => [name, 'creator']));
  const schema: z.ZodObject = z.strictObject({ ...definition.params, creator: signer });
  return {
    ...action,
    params: schema,
    async build(given, collection, context) {
      const own = 'denom' in schema.shape ? given : withoutCoin(paramsObject(given), collection);
      const params = readParams(schema, own, { ...signers, ...synonyms });
      const creator = await addressOrAccount(context, params.creator as string | undefined, 'params.creator');
      const scene = await Scene.open(context, collection, creator);
      return scene.withForecast(await definition.build(params as z.output<z.ZodObject<Shape>>, scene));
    },
  };
}

/** The collection fixes the coin, so one that the caller names is only compared with it. */
function withoutCoin(given: JsonObject, collection: TokenCollection): JsonObject {
  const [own, ...others] = denomsOf(collection);
  const name = ['denom', 'coin'].find((each) => each in given);
  if (!name || !own || others.length > 0) return given;
  const { [name]: typed, ...rest } = given;
  if (readArguments(field.coin, typed, `params.${name}`).denom === own) return rest;
  const cause = `collection ${collection.collectionId} deals only in ${coinOf(own).symbol}.`;
  throw invalidInput(`params.${name}`, cause, 'Nothing is converted. Leave it out to use that coin.');
}

/** A template that takes a `collectionId`, as an action on that collection. Every action counts in display units. */
export function actionOf(template: Template, id: string): Action {
  const params = template.params.omit({ collectionId: true });
  return {
    id,
    aliases: [template.id],
    summary: template.summary,
    params,
    async build(given, { collectionId }, context) {
      const own = paramsObject(given);
      assertAbsent(
        own,
        ['collectionId'],
        'the action is on the collection that the call names.',
        'Leave it out of params.',
      );
      const units = 'baseUnits' in params.shape && { baseUnits: false };
      return template.build({ ...units, ...own, collectionId: `${collectionId}` }, context);
    },
  };
}

/** For an action that has nothing to act on, or that the chain would take although it should not happen. */
export function notPossible(cause: string, hint: string): BadgesmithError {
  return new BadgesmithError('not_possible', cause, { hint });
}
