/** The guard: it judges what the configured key is about to sign. */
import type { Context } from '../../context.js';
import { DAY } from '../../protocol/time.js';
import type { AccountBook } from '../account-book.js';
import type { Trial } from '../rehearsal.js';
import { type Effect, effectOf, UNKNOWN_EFFECT } from './effect.js';
import { stateAfter } from './scene.js';
import { type Charge, chargeOf, judge } from './verdict.js';

export interface Clearance extends Charge {
  /** Present where a person must approve it first. */
  readonly toApprove?: Effect;
}

/** Throws if the operator's policy forbids the transaction, or if the day's tally cannot be read. */
export async function clear(context: Context, book: AccountBook, trial: Trial): Promise<Clearance> {
  const { address, messages, result, state, fee, time } = trial;
  if (address !== (await context.account())?.address) return { spends: [], fees: [] };
  const effect = await state.run((before) =>
    result.outcome === 'success'
      ? effectOf({
          account: address,
          messages,
          before,
          after: stateAfter(before, result.writes),
          events: result.events,
        })
      : UNKNOWN_EFFECT,
  );
  const charge = chargeOf(effect, fee);
  const verdict = judge(context.settings, effect, charge, await book.spentSince(time - DAY));
  return verdict === 'uncapped' && context.settings.network !== 'sandbox' ? { ...charge, toApprove: effect } : charge;
}
