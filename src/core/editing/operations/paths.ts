import { z } from 'zod';
import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { wrapperAddress } from '../../protocol/addresses.js';
import { balanceOf } from '../../protocol/balances.js';
import {
  AliasPathAddObject,
  CollectionApproval,
  CosmosCoinWrapperPathAddObject,
  create,
} from '../../protocol/schema/index.js';
import { approval, HOLDERS } from '../../templates/parts/approvals.js';
import { quote } from '../../text/quote.js';
import { defineOperation, patched, withFields } from '../operation.js';

const ONE_TO_ONE = { conversion: { sideA: { amount: 1n }, sideB: balanceOf(1n) } };

export const addAliasPath = defineOperation({
  op: 'add_alias_path',
  summary: 'Adds an alias path, in proto JSON. By default one unit is one of token 1.',
  params: z.strictObject({ path: field.anyObject }),
  example: { path: { denom: 'upass', denomUnits: [{ symbol: 'PASS', decimals: '6', isDefaultDisplay: true }] } },
  apply(design, params, path) {
    const added = patched(AliasPathAddObject, create(AliasPathAddObject, ONE_TO_ONE), params.path, `${path}.path`);
    return withFields(design, { aliasPathsToAdd: [...design.fields.aliasPathsToAdd, added] });
  },
});

export const addWrapperPath = defineOperation({
  op: 'add_wrapper_path',
  summary: 'Adds a path that wraps tokens into a bank coin, in proto JSON. By default one coin is one of token 1.',
  params: z.strictObject({
    path: field.anyObject,
    approvals: z
      .boolean()
      .optional()
      .describe('Also adds wrap-<denom> and unwrap-<denom>, by which any holder can use it.'),
  }),
  example: { path: { denom: 'wpass', symbol: 'WPASS' } },
  apply(design, params, path) {
    const schema = CosmosCoinWrapperPathAddObject;
    const added = patched(schema, create(schema, ONE_TO_ONE), params.path, `${path}.path`);
    const { cosmosCoinWrapperPathsToAdd, collectionApprovals } = design.fields;
    return withFields(design, {
      cosmosCoinWrapperPathsToAdd: [...cosmosCoinWrapperPathsToAdd, added],
      collectionApprovals: [...collectionApprovals, ...(params.approvals ? wrapping(added.denom) : [])],
    });
  },
});

function wrapping(denom: string): CollectionApproval[] {
  const wrapper = wrapperAddress(denom);
  const approvalCriteria = { allowSpecialWrapping: true, mustPrioritize: true };
  const holders = `${HOLDERS}:${wrapper}`;
  return [
    approval(`wrap-${denom}`, 'Tokens become coins.', { fromListId: holders, toListId: wrapper, approvalCriteria }),
    approval(`unwrap-${denom}`, 'Coins become tokens.', { fromListId: wrapper, toListId: holders, approvalCriteria }),
  ].map((each) => create(CollectionApproval, each));
}

export const removePath = defineOperation({
  op: 'remove_path',
  summary: 'Removes an alias or wrapper path that this draft adds.',
  params: z.strictObject({ denom: z.string() }),
  example: { denom: 'wpass' },
  apply(design, { denom }, path) {
    const { aliasPathsToAdd, cosmosCoinWrapperPathsToAdd } = design.fields;
    const isOther = (candidate: { denom: string }): boolean => candidate.denom !== denom;
    if ([...aliasPathsToAdd, ...cosmosCoinWrapperPathsToAdd].every(isOther)) {
      throw invalidInput(
        `${path}.denom`,
        `this draft adds no path ${quote(denom)}.`,
        'A path that is on the chain cannot be removed.',
      );
    }
    return withFields(design, {
      aliasPathsToAdd: aliasPathsToAdd.filter(isOther),
      cosmosCoinWrapperPathsToAdd: cosmosCoinWrapperPathsToAdd.filter(isOther),
    });
  },
});
