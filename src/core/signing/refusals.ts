import { type ChainError, isSdkError } from '../chain/chain.js';
import type { Context } from '../context.js';
import { BadgesmithError } from '../errors.js';
import { quote } from '../text/quote.js';
import { derivationHint } from './configured-key.js';
import type { PublicKey } from './keys.js';

/** The chain would not take the transaction. Nothing was sent, and its idempotency key is still unused. */
export class RefusedError extends BadgesmithError {
  readonly refusal: ChainError;

  constructor(refusal: ChainError, hint: string) {
    super('refused', refusal.message, { hint });
    this.refusal = refusal;
  }
}

/** The account had no room for the transaction in this call's time. */
export class NotSent extends BadgesmithError {
  constructor(cause: string) {
    super('busy', `Not sent, and nothing was spent: ${cause}.`, {
      hint: 'It is safe to repeat: make the same call again, with the same idempotencyKey. An account sends one transaction a block.',
    });
  }
}

/** What a node said of a simulation or a broadcast, with what to do about it. */
export async function nodeRefusal(context: Context, error: ChainError, key?: PublicKey): Promise<RefusedError> {
  const refusal = { ...error, message: `The node refuses the transaction: ${quote(error.message, 600)}` };
  if (key?.style === 'ethereum' && /ethsecp256k1|public key type/i.test(error.message)) {
    const hint = 'Ethereum-style keys can sign from chain release v34 on, and this node seems to be older.';
    return new RefusedError(refusal, hint + (await derivationHint(context)));
  }
  if (isSdkError(error, 'wrongSequence', 'mempoolFull', 'feeTooLow')) {
    return new RefusedError(refusal, 'Nothing was spent. Repeat the same call in a moment.');
  }
  return new RefusedError(refusal, 'Nothing was spent. Simulate the same messages to see which rule stops them.');
}
