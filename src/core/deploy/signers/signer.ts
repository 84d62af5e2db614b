import type { Job, Step } from '../job.js';

/** One way from a deployment's messages to a block. */
export interface Signer {
  /** Throws at what would stop it, before anything is published. */
  preflight(job: Job): Promise<void>;
  /** The GenerateTransaction step. */
  readonly generate: Step;
  /** The AwaitTransaction step. */
  readonly follow: Step;
}
