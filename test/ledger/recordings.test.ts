import { describe, expect, it } from 'vitest';
import { executeTransaction } from '../../src/core/ledger/execute.js';
import { MemoryState } from '../../src/core/ledger/memory-state.js';
import { validateMessage } from '../../src/core/ledger/validate/index.js';
import { normalizeBalances } from '../../src/core/protocol/balances.js';
import { fromJson } from '../../src/core/protocol/codec/read-json.js';
import { messageFromJson } from '../../src/core/protocol/codec/read-message.js';
import { Balance, Coin } from '../../src/core/protocol/schema/index.js';
import { hasShared, sharedFiles, sharedLines } from '../support/shared.js';

function replay({ name, scenario, expect: recorded }) {
  const state = new MemoryState();
  for (const [address, coins] of Object.entries<any>(scenario.fund ?? {})) {
    state.apply([{ table: 'coins', key: [address], value: { coins: coins.map((coin) => fromJson(Coin, coin, '')) } }]);
  }
  const differences: string[] = [];
  const paysInAlias = JSON.stringify(scenario).includes('badgeslp:');
  scenario.steps.forEach((step, index) => {
    const want = recorded.steps[index];
    const messages = step.messages.map((json) => messageFromJson(json, ''));
    const result = executeTransaction(state, { time: BigInt(step.at), chainId: 'recorded' }, messages);
    const differs = (ours) => differences.push(`${name} step ${index}: ${JSON.stringify(want)}, but ${ours}`);
    if (result.outcome === 'success') {
      state.apply(result.writes);
      const used = result.events.flatMap((event) => (event.type === 'tokens' ? event.approvalsUsed : []));
      const names = used.map(({ approvalLevel, approvalId }) => `${approvalLevel}:${approvalId}`);
      const faults = messages.flatMap(validateMessage);
      // A payment in an alias coin is a transfer within a transfer, which the chain leaves out of its list.
      const listed = want.used && !paysInAlias;
      if (want.outcome !== 'success' || (listed && `${want.used}` !== `${names}`)) differs(`success by ${names}`);
      if (faults.length > 0) differs(`validation says ${faults[0].message}`);
    } else if (result.outcome === 'unknown') differs(result.reason);
    else if (result.refusal.code !== want.code || result.refusal.codespace !== want.codespace) {
      differs(`${result.refusal.code} ${result.refusal.message}`);
    }
  });
  return { state, differences };
}

function holdings(state: MemoryState) {
  const coins = {};
  const tokens = {};
  for (const { key, value } of state.rows('coins')) {
    for (const { denom, amount } of value!.coins) coins[`${key[0]} ${denom}`] = `${amount}`;
  }
  for (const { key, value } of state.rows('holder')) {
    const live = key[1] !== 'Total' && state.get('collection', [key[0]]);
    if (live && value!.balances.length > 0) tokens[key.join(' ')] = value!.balances;
  }
  return { coins, tokens };
}

function flatten(nested, read) {
  const entries = Object.entries<any>(nested).flatMap(([outer, inner]) =>
    Object.entries(inner).map(([key, value]) => [`${outer} ${key}`, read(value)]),
  );
  return Object.fromEntries(entries);
}

describe.skipIf(!hasShared)('the recordings of the real chain (needs ../shared)', () => {
  it.each(sharedFiles('vectors/scenarios'))('agree on every outcome, code, approval used and holding in %s', (file) => {
    const runs = sharedLines(`vectors/scenarios/${file}`).map((line) => ({ ...line, ...replay(line) }));
    expect(runs.flatMap(({ differences }) => differences.slice(0, 1))).toEqual([]);
    for (const { name, state, expect: recorded } of runs) {
      expect(holdings(state), name).toEqual({
        coins: flatten(recorded.final.coins, String),
        tokens: flatten(recorded.final.tokens, (list) => normalizeBalances(list.map((b) => fromJson(Balance, b, '')))),
      });
    }
  });
});
