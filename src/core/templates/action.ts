import { z } from 'zod';
import * as field from '../arguments/fields.js';
import { addressOrAccount } from '../chain/account.js';
import { BadgesmithError } from '../errors.js';
import { assertAbsent } from './parts/params.js';
import { Scene } from './scene.js';
import { type Action, type Built, paramsObject, readParams, type Synonyms, type Template } from './template.js';

const signer = field.address.optional().describe('Who signs. Default: the configured account.');

interface ActionDefinition<Shape extends z.ZodRawShape> extends Omit<Action, 'build' | 'params'> {
  /** Every action also takes `creator`. */
  readonly params: Shape;
  readonly synonyms?: Synonyms;
  build(params: z.output<z.ZodObject<Shape>>, scene: Scene): Built | Promise<Built>;
}

/** What an action builds is tried out at once, so that its answer tells the cost, or why the chain would refuse it. */
export function defineAction<Shape extends z.ZodRawShape>(definition: ActionDefinition<Shape>): Action {
  const { synonyms, ...action } = definition;
  const schema: z.ZodObject = z.strictObject({ ...definition.params, creator: signer });
  return {
    ...action,
    params: schema,
    async build(given, collection, context) {
      const params = readParams(schema, given, { signer: 'creator', address: 'creator', ...synonyms });
      const creator = await addressOrAccount(context, params.creator as string | undefined, 'params.creator');
      const scene = await Scene.open(context, collection, creator);
      return scene.withForecast(await definition.build(params as z.output<z.ZodObject<Shape>>, scene));
    },
  };
}

/** A template that takes a `collectionId`, as an action on that collection. */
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
      return template.build({ ...own, collectionId: `${collectionId}` }, context);
    },
  };
}

/** For an action that has nothing to act on, or that the chain would take although it should not happen. */
export function notPossible(cause: string, hint: string): BadgesmithError {
  return new BadgesmithError('not_possible', cause, { hint });
}
