/** Conditions that rest on a collection or a dynamic store that the network does not have. */
import { approvalsOf } from './approvals-of.js';
import { defineRule, nameOf } from './rule.js';

/** Each costs a read from the network. */
const MOST_LOOKED_UP = 50;

export const references = defineRule(['reference_not_found'], function* (scene) {
  const { state, messages, designs } = scene;
  const makesStore = messages.some(({ msg }) => msg.type === 'CreateDynamicStore');
  const makesOthers = designs.filter(({ origin }) => origin === 'created').length > 1;
  const seen = new Set<string>();
  const isMissing = (table: 'collection' | 'dynamicStore', id: bigint): boolean =>
    id > 0n &&
    seen.size < MOST_LOOKED_UP &&
    seen.size < seen.add(`${table} ${id}`).size &&
    !state.get(table, [`${id}`]);

  for (const { approval, design, pathTo } of approvalsOf(scene)) {
    const { mustOwnTokens = [], dynamicStoreChallenges = [] } = approval.approvalCriteria ?? {};
    const lead = (
      what: string,
      field: string,
    ): { code: 'reference_not_found'; path: string; message: string; fix: string } => ({
      code: 'reference_not_found',
      path: pathTo(`approvalCriteria.${field}`),
      message: `This network has no ${what}. Whoever creates it decides who can use ${nameOf(approval)}.`,
      fix: 'Create it first, and use its id.',
    });
    for (const [index, { collectionId }] of mustOwnTokens.entries()) {
      if (makesOthers || collectionId === design?.collection.collectionId || !isMissing('collection', collectionId))
        continue;
      // Drafts for a real network are rehearsed in the sandbox, which lacks that network's collections.
      yield {
        ...lead(`collection ${collectionId}`, `mustOwnTokens[${index}].collectionId`),
        severity: scene.isSandbox ? 'info' : 'warning',
      };
    }
    for (const [index, { storeId }] of dynamicStoreChallenges.entries()) {
      if (makesStore || !isMissing('dynamicStore', storeId)) continue;
      yield { ...lead(`dynamic store ${storeId}`, `dynamicStoreChallenges[${index}].storeId`), severity: 'warning' };
    }
  }
});
