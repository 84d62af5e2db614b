import { type Row, rowId } from '../ledger/tables.js';
import { toJson } from '../protocol/codec/write-json.js';
import { Balance } from '../protocol/schema/index.js';
import type { JsonObject } from '../text/json.js';
import type { ScenarioRun } from './run-scenario.js';

export interface FinalHoldings {
  /** Address, then denom, to base units. */
  readonly coins: Record<string, Record<string, string>>;
  /** Collection id, then address, to balances. */
  readonly tokens: Record<string, Record<string, JsonObject[]>>;
}

/** Every non-zero holding after a run, among the rows that it touched and the `untouched` ones of its network. */
export async function finalHoldings({ state }: ScenarioRun, untouched: readonly Row[] = []): Promise<FinalHoldings> {
  const rows = [...new Map([...untouched, ...state.rows()].map((row) => [rowId(row.table, row.key), row])).values()];
  return state.run((reader) => {
    const final: FinalHoldings = { coins: {}, tokens: {} };
    for (const { table, key, value } of rows) {
      if (table === 'coins' && value?.coins.length) {
        final.coins[key[0]] = Object.fromEntries(value.coins.map(({ denom, amount }) => [denom, amount.toString()]));
      }
      // The holders of a deleted collection stay behind in the ledger, out of reach.
      if (table === 'holder' && value?.balances.length && key[1] !== 'Total' && reader.get('collection', [key[0]])) {
        const holders = final.tokens[key[0]] ?? {};
        holders[key[1]] = value.balances.map((balance) => toJson(Balance, balance));
        final.tokens[key[0]] = holders;
      }
    }
    return final;
  });
}
