import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { isStorableName, parseListId } from '../../ledger/address-lists.js';
import { createMessage } from '../../protocol/messages.js';
import { quote } from '../../text/quote.js';
import { collectionParams, creatorOf } from '../parts/collection.js';
import { EXAMPLE_ADDRESS, OTHER_EXAMPLE_ADDRESS } from '../parts/examples.js';
import { defineTemplate } from '../template.js';

const listId = field.parsedText((typed, path) => {
  const name = typed.trim();
  if (isStorableName(name) && !parseListId(name)) return name;
  throw invalidInput(
    path,
    `${quote(name)} cannot name a stored list.`,
    'Use letters and digits alone, and not All, None, Mint, Manager or an address.',
  );
});

export const storedAddressList = defineTemplate({
  id: 'stored-address-list',
  aliases: ['stored-list', 'stored-address-lists'],
  summary:
    'Stores a list of addresses under an id that approvals can name. It can never be edited; an address-list can.',
  params: z.strictObject({
    listId: listId.describe('Letters and digits, unique on the whole chain.'),
    addresses: field.addresses.describe('The members.'),
    whitelist: z.boolean().default(true).describe('false makes it everyone but these. Default: true.'),
    uri: z.string().trim().optional().describe('Hosted metadata.'),
    creator: collectionParams.creator,
  }),
  example: { listId: 'earlyBackers', addresses: [EXAMPLE_ADDRESS, OTHER_EXAMPLE_ADDRESS] },

  async build(params, context) {
    const { listId: id, addresses, whitelist } = params;
    if (await (await context.chain()).read('addressList', [id])) {
      throw invalidInput(
        'params.listId',
        `the list ${quote(id)} exists already, and lists never change.`,
        'Choose another id.',
      );
    }
    return {
      messages: [
        createMessage('CreateAddressLists', { creator: await creatorOf(params, context), addressLists: [params] }),
      ],
      summary: `Stores the list ${quote(id)} for good: ${whitelist ? '' : 'everyone but '}${addresses.length} addresses.`,
    };
  },
});
