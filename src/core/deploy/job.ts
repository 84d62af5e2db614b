import type { Chain } from '../chain/chain.js';
import type { Context } from '../context.js';
import type { BadgesmithError } from '../errors.js';
import type { Draft } from '../input/drafts.js';
import type { Msg } from '../protocol/messages.js';
import { type Deployment, messagesOf } from './deployment.js';
import { isNodeSilent, type Registry } from './registry.js';

/** A step that cannot end yet. */
export interface Wait {
  readonly status: 'Pending' | 'InProgress';
  readonly next: string;
}

/**
 * A step can be repeated from its start at any time, by any process. It throws to fail the deployment, and gives
 * back either a wait or the changes that are saved as it ends.
 */
export type Step = (job: Job) => Promise<Wait | Partial<Omit<Deployment, 'status' | 'next'>>>;

export function waitFor(next: string): Wait {
  return { status: 'Pending', next };
}

const PASSING_CODES = [
  'busy',

  'wrong_chain',
  'store_unavailable',
  'corrupt_record',
  'newer_record',
];

/** Such an error says nothing of the deployment, whose transaction may well be on its way, so it must not fail it. */
export function isPassing(error: BadgesmithError): boolean {
  return isNodeSilent(error) || PASSING_CODES.includes(error.code);
}

/** One deployment, while this call holds its lock. */
export class Job {
  readonly context: Context;
  readonly registry: Registry;
  #deployment: Deployment;

  constructor(context: Context, registry: Registry, deployment: Deployment) {
    this.context = context;
    this.registry = registry;
    this.#deployment = deployment;
  }

  get deployment(): Deployment {
    return this.#deployment;
  }

  get messages(): Msg[] {
    return messagesOf(this.#deployment);
  }

  get draft(): Draft {
    return { messages: this.messages, attachments: this.#deployment.attachments };
  }

  get online(): boolean {
    return this.registry.chainScope !== undefined;
  }

  async chain(): Promise<Chain> {
    return (await this.context.chain()).until(this.context.deadline);
  }

  async save(changes: Partial<Deployment>): Promise<void> {
    const changed = { ...this.#deployment, ...changes };
    await this.registry.save(changed);
    this.#deployment = changed;
  }
}
