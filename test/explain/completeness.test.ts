import { describe, expect, it } from 'vitest';
import { explainSubject } from '../../src/core/analysis/explain/index.js';
import { readInput } from '../../src/core/input/read-input.js';
import { ApprovalCriteria } from '../../src/core/protocol/schema/index.js';
import { connect } from '../support/client.js';
import { hasShared, sharedFiles, sharedLines } from '../support/shared.js';
import { BUYER, creation, range, rule, SELLER } from './drafting.js';

/** Fields that say how a transfer is written or where its tally is kept, and not what it may do. */
const MECHANICS =
  /(?:TrackerId|mustPrioritize|allowBackedMinting|allowSpecialWrapping|expectedProofLength|\.root|gasLimit|\.uri|\.customData|\.orderCalculationMethod\.\w+)$/;

/** Each leaf of a schema, with two values for it. */
function* leaves(schema, path: string[] = []) {
  for (const field of schema.fields) {
    const at = [...path, field.name, ...(field.repeated ? ['0'] : [])];
    if (field.schema) yield* leaves(field.schema, at);
    else if (field.kind === 'bool') yield { at, values: [false, true] };
    else if (field.name === 'comparisonOperator') yield { at, values: ['eq', 'gt'] };
    else if (field.kind === 'string') yield { at, values: [SELLER, BUYER] };
    else if (/Time$|Length$|Timestamp$/.test(field.name)) yield { at, values: ['20000000', '30000000'] };
    else yield { at, values: { start: ['2', '3'], end: ['5', '6'] }[field.name] ?? ['2', '3'] };
  }
}

function put(target, [key, ...rest]: string[], value: unknown) {
  const inner = rest.length === 0 ? value : put(target?.[key!], rest, value);
  return Object.assign(key === '0' ? [...(target ?? [])] : { ...target }, { [key!]: inner });
}

/** Settings under which others have no effect, so that each is set only when it is itself under test. */
const EXCLUSIVE = /manualBalances|allowAmountScaling|recurringOwnershipTimes|afterOneUse/;

describe('nothing that matters is left out', () => {
  const all = [...leaves(ApprovalCriteria)];
  const cases = all.map((leaf) => [leaf.at.join('.'), leaf] as const).filter(([name]) => !MECHANICS.test(name));

  it('changes its text whenever any one field of an approval changes', async () => {
    const context = (await connect()).context();
    const textOf = async (criteria: object) =>
      (
        await explainSubject(
          context,
          await readInput(context, creation([rule('r', criteria)], { validTokenIds: range(1, 9) })),
        )
      ).fullText;
    const unseen: string[] = [];
    for (const [name, { at, values }] of cases) {
      const own = EXCLUSIVE.exec(name)?.[0] ?? (name.endsWith('maxScalingMultiplier') && 'allowAmountScaling');
      const around = all.filter(
        (leaf) => leaf.at[0] === at[0] && [undefined, own].includes(EXCLUSIVE.exec(leaf.at.join('.'))?.[0]),
      );
      const base = around.reduce(
        (criteria, leaf) => put(criteria, leaf.at, leaf.at.at(-1) === own || leaf.values[0]),
        {},
      );
      const [a, b] = values.map((value) => put(base, at, value));
      if ((await textOf(a)) === (await textOf(b))) unseen.push(name);
    }
    expect(cases.length).toBeGreaterThan(80);
    expect(unseen).toEqual([]);
  });

  it.skipIf(!hasShared)('explains the recorded scenarios, the invalid steps too', async () => {
    const context = (await connect()).context();
    const scenarios = sharedFiles('vectors/scenarios').flatMap((file) =>
      sharedLines(`vectors/scenarios/${file}`).slice(0, 10),
    );
    for (const { scenario } of scenarios) {
      const messages = scenario.steps.flatMap((step) => step.messages);
      const { fullText } = await explainSubject(context, await readInput(context, { messages }), { all: true });
      expect(fullText).not.toMatch(/undefined|\[object|NaN/);
    }
  });
});
