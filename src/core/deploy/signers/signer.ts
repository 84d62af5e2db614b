import type { Msg } from '../../protocol/messages.js';
import type { Job, Step } from '../job.js';

/** One way from a deployment's messages to a block. */
export interface Signer {
  /** Throws at what would stop these messages, before anything is published. */
  preflight(job: Job, messages: readonly Msg[]): Promise<void>;
  /** The GenerateTransaction step. */
  readonly generate: Step;
  /** The AwaitTransaction step. */
  readonly follow: Step;
  /**
   * Whether an unfinished deployment is to be signed anew, now that it was asked for again with the same options or
   * with others. Never while a transaction of it may be on its way.
   */
  letsGo(job: Job, sameOptions: boolean): Promise<boolean>;
}
