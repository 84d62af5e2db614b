/** Collection id 0 is a shorthand, and means something else than its author may think. */
import { asUpdate } from '../../ledger/collection/update.js';
import { createsCollection } from '../../protocol/messages.js';
import { joinPath } from '../stand-ins.js';
import { defineRule } from './rule.js';

export const collectionIdZero = defineRule(['collection_id_zero'], function* ({ messages, hasErrorAt }) {
  let created = false;
  for (const { msg, path: at } of messages) {
    const path = joinPath(at, 'collectionId');
    const fix = "Give the collection's real id.";
    if (msg.type === 'UpdateCollection' && createsCollection(msg)) {
      yield {
        code: 'collection_id_zero',
        severity: 'warning',
        path,
        message: 'With id 0, this update creates a new collection.',
        fix: `${fix} To create one, use MsgCreateCollection.`,
      };
    }
    created ||= createsCollection(msg);
    if (created || !('collectionId' in msg.value) || msg.value.collectionId > 0n || asUpdate(msg) || hasErrorAt(path))
      continue;
    const message =
      "No creation comes before it, so id 0 means whichever collection is newest on the whole chain when it runs: probably someone else's.";
    yield { code: 'collection_id_zero', severity: 'critical', path, message, fix };
  }
});
