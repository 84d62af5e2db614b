import { joinPath } from '../stand-ins.js';
import { defineRule } from './rule.js';

export const deletion = defineRule(['collection_deleted'], function* ({ messages }) {
  for (const { msg, path } of messages) {
    if (msg.type !== 'DeleteCollection') continue;
    yield {
      code: 'collection_deleted',
      severity: 'warning',
      path: joinPath(path, 'collectionId'),
      message: `This deletes collection ${msg.value.collectionId} and every balance in it, for good. Nothing is refunded.`,
      fix: 'To stop transfers in a way that can be undone, archive it.',
    };
  }
});
