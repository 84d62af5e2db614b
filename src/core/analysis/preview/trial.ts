/** The simulated run that a page shows. */
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import type { Subject } from '../../input/subject.js';
import type { LedgerEvent } from '../../ledger/outcome.js';
import type { StateReader } from '../../ledger/tables.js';
import { formatBalances } from '../../ledger/units.js';
import { COMMUNITY_POOL_ADDRESS } from '../../protocol/addresses.js';
import { create, TokenCollection } from '../../protocol/schema/index.js';
import { netChanges } from '../../simulation/net-changes.js';
import { runScenario } from '../../simulation/run-scenario.js';
import { addressParty } from '../explain/parties.js';
import { coinsText } from '../explain/payments.js';
import { capital, plural, sentences } from '../explain/phrases.js';

const MAX_CHANGES = 60;

export interface Trial {
  readonly outcome: 'success' | 'failure' | 'unknown' | 'skipped';
  readonly note: string;
  /** Each change starts with its sign. */
  readonly changes: readonly { readonly holder: string; readonly change: string }[];
}

const unchanged = (outcome: Trial['outcome'], note: string): Trial => ({ outcome, note, changes: [] });

export async function trialOf(context: Context, subject: Subject): Promise<Trial> {
  if (subject.kind === 'collection') return unchanged('skipped', 'A collection is no transaction, so nothing was run.');
  if (subject.problems.length > 0) return unchanged('failure', 'The chain could not read it. See the findings.');
  try {
    const messages = subject.messages.map(({ msg }) => msg);
    const { steps, state } = await runScenario(context, { from: 'network', steps: [{ messages }] });
    const result = steps[0]?.result;
    if (result?.outcome === 'failure') return unchanged('failure', `${result.refusal.message} ${result.refusal.fix}`);
    if (result?.outcome !== 'success') return unchanged('unknown', result?.reason ?? '');
    return await state.run((reader) => succeeded(reader, result.events, context));
  } catch (error) {
    if (error instanceof BadgesmithError)
      return unchanged('skipped', `The network could not be read. ${error.message}`);
    throw error;
  }
}

function succeeded(state: StateReader, events: readonly LedgerEvent[], { settings }: Context): Trial {
  const collectionOf = (id: bigint | string): TokenCollection =>
    state.get('collection', [`${id}`]) ?? create(TokenCollection, {});
  const ids = events.flatMap((event) => {
    if (event.type === 'collection') return event.id;
    return event.type === 'tokens' ? `${event.collectionId}` : [];
  });
  const escrows = new Map([...new Set(ids)].map((id) => [collectionOf(id).mintEscrowAddress, id]));
  const nameOf = (address: string): string => {
    if (escrows.has(address)) return `The escrow of collection ${escrows.get(address)}`;
    return address === COMMUNITY_POOL_ADDRESS ? 'The chain (0.1% fee)' : capital(addressParty(address).name);
  };
  const changes = netChanges(state, events).flatMap(({ address, coins, tokens }) => {
    const texts = [
      ...coins.map((coin) => signed(coin.amount, (amount) => coinsText([{ ...coin, amount }]))),
      ...tokens.flatMap(({ collectionId, balances }) =>
        balances.map((entry) =>
          signed(entry.amount, (amount) => {
            const text = formatBalances([{ ...entry, amount }], collectionOf(collectionId));
            return `${text} in collection ${collectionId}`;
          }),
        ),
      ),
    ];
    return texts.map((change) => ({ holder: nameOf(address), change }));
  });
  const note = sentences(
    changes.length === 0 && 'No coins or tokens move.',
    changes.length > MAX_CHANGES && `Not shown: ${plural(changes.length - MAX_CHANGES, 'more change')}.`,
    `Run on a copy of the ${settings.network} network as it is now. Gas is not counted.`,
  );
  return { outcome: 'success', note, changes: changes.slice(0, MAX_CHANGES) };
}

function signed(amount: bigint, word: (size: bigint) => string): string {
  return amount < 0n ? `−${word(-amount)}` : `+${word(amount)}`;
}
