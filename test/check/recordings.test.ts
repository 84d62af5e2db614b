import { describe, expect, it } from 'vitest';
import { checkSubject } from '../../src/core/analysis/check.js';
import { readTransaction } from '../../src/core/input/read-transaction.js';
import { createContext } from '../../src/core/services.js';
import { testServices } from '../support/client.js';
import { hasShared, sharedFiles, sharedLines } from '../support/shared.js';

/** The chain gives these codes only after it has read some state. */
const STATE_CODES = [4, 5, 14, 67, 69, 71, 76, 77, 87, 93, 103, 1504, 1525, 1551, 1552, 1554, 1600];
/** The refusals under other codes that another state would have avoided. */
const STATE_LOGS = /Voter not found|Voting challenge not found|maxSupplyPerId invariant violated|id nolist not found/;

async function checkEveryStep() {
  const context = createContext(testServices({}, { account: async () => undefined }));
  const results = [];
  for (const file of sharedFiles('vectors/scenarios')) {
    for (const { name, scenario, expect: recorded } of sharedLines(`vectors/scenarios/${file}`)) {
      for (const [index, { messages }] of scenario.steps.entries()) {
        const { valid } = await checkSubject(context, await readTransaction(context, messages), {
          depth: 'structural',
        });
        results.push({ step: `${name}[${index}]`, valid, ...recorded.steps[index] });
      }
    }
  }
  return results;
}

describe.skipIf(!hasShared)("check against the chain's recorded verdicts", () => {
  it('calls no accepted step invalid', async () => {
    const accepted = (await checkEveryStep()).filter(({ outcome }) => outcome === 'success');
    expect(accepted.length).toBe(6604);
    expect(accepted.filter(({ valid }) => !valid)).toEqual([]);
  });

  it('calls every step invalid that was refused whatever the state', async () => {
    const refused = (await checkEveryStep()).filter(
      ({ outcome, code, log }) => outcome === 'failure' && !STATE_CODES.includes(code) && !STATE_LOGS.test(log),
    );
    expect(refused.length).toBe(686);
    expect(refused.filter(({ valid }) => valid)).toEqual([]);
  });
});
