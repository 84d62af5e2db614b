import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import type { Context } from '../../context.js';
import { BadgesmithError, invalidInput } from '../../errors.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import type { DynamicStore } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import { collectionParams, creatorOf } from '../parts/collection.js';
import { assertAbsent, flag } from '../parts/params.js';
import { type Built, defineTemplate } from '../template.js';

const storeParams = z.strictObject({
  storeId: field.id.optional().describe('A store to change. Default: make a new one.'),
  defaultValue: flag('Whether an address with no value of its own passes. For a new store, default: false.'),
  allow: field.addresses.optional().describe('With storeId: addresses to set to true.'),
  deny: field.addresses.optional().describe('With storeId: addresses to set to false.'),
  enabled: flag('With storeId: false makes every address fail, as a stop switch.'),
  delete: flag('With storeId: removes it, after which every approval that checks it fails for good.'),
  uri: z.string().trim().optional().describe('Hosted metadata.'),
  creator: collectionParams.creator,
});

type Params = z.output<typeof storeParams>;

export const dynamicStore = defineTemplate({
  id: 'dynamic-store',
  aliases: ['dynamic-stores'],
  summary:
    'Makes or changes a store of yes or no for each address, which approvals can check: an editable allowlist or stop switch.',
  params: storeParams,
  example: { defaultValue: false },

  async build(params, context) {
    const creator = await creatorOf(params, context);
    if (params.storeId) return change(await requireStore(context, params.storeId, creator), params);
    assertAbsent(
      params,
      ['allow', 'deny', 'enabled', 'delete'],
      "a new store's id is not known until it is deployed.",
      'Deploy the store first, then build again with its storeId.',
    );
    return {
      messages: [createMessage('CreateDynamicStore', { ...params, creator })],
      summary: `A dynamic store in which addresses ${params.defaultValue ? 'pass unless denied' : 'fail unless allowed'}. Only ${creator} can change it.`,
    };
  },
});

async function requireStore(context: Context, storeId: bigint, creator: string): Promise<DynamicStore> {
  const store = await (await context.chain()).read('dynamicStore', [`${storeId}`]);
  if (!store) {
    const details = { path: 'params.storeId', hint: 'Leave storeId out to make a new store.' };
    throw new BadgesmithError('not_found', `params.storeId: there is no dynamic store ${storeId}.`, details);
  }
  if (store.createdBy === creator) return store;
  throw invalidInput('params.creator', `store ${storeId} obeys only ${store.createdBy}.`, 'Sign as that address.');
}

function change(store: DynamicStore, params: Params): Built {
  const inStore = { creator: store.createdBy, storeId: store.storeId };
  if (params.delete) {
    assertAbsent(
      params,
      ['allow', 'deny', 'enabled', 'defaultValue', 'uri'],
      'the store is being deleted.',
      'Leave one of the two out.',
    );
    return {
      messages: [createMessage('DeleteDynamicStore', inStore)],
      summary: `Deletes dynamic store ${store.storeId}.`,
    };
  }
  const {
    allow = [],
    deny = [],
    enabled = store.globalEnabled,
    defaultValue = store.defaultValue,
    uri = store.uri,
  } = params;
  const torn = allow.find((address) => deny.includes(address));
  if (torn) throw invalidInput('params.deny', `${torn} is in allow too.`, 'List it once.');

  const set = (addresses: readonly string[], value: boolean): Msg[] =>
    addresses.map((address) => createMessage('SetDynamicStoreValue', { ...inStore, address, value }));
  const differs = enabled !== store.globalEnabled || defaultValue !== store.defaultValue || uri !== store.uri;
  // An update overwrites every field, so those that stay are sent again.
  const update = createMessage('UpdateDynamicStore', {
    ...store,
    ...inStore,
    globalEnabled: enabled,
    defaultValue,
    uri,
  });
  const messages = [...(differs ? [update] : []), ...set(allow, true), ...set(deny, false)];
  if (messages.length === 0)
    throw invalidInput(
      'params',
      'it changes nothing in the store.',
      'Give allow, deny, or a new enabled or defaultValue.',
    );
  const changes = [
    differs && `it is ${enabled ? 'enabled' : 'disabled'} and defaults to ${defaultValue}`,
    allow.length > 0 && `${allow.length} allowed`,
    deny.length > 0 && `${deny.length} denied`,
  ];
  return {
    messages,
    summary: `Changes dynamic store ${store.storeId}: ${listOf(changes.filter((each) => each !== false))}.`,
  };
}
