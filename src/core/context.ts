import type { Chain } from './chain/chain.js';
import type { Warning } from './errors.js';
import type { Settings } from './settings/index.js';
import type { Store } from './store/store.js';

export interface Logger {
  info(message: string, fields?: object): void;
  error(message: string, fields?: object): void;
}

/** The account that the configured key controls; in the sandbox, the account in use. */
export interface Account {
  readonly address: string;
}

/** What lasts as long as the process. */
export interface Services {
  readonly settings: Settings;
  readonly store: Store;
  readonly log: Logger;
  /** Strikes the configured secrets from text. */
  redact(text: string): string;
  /** The wall clock, in Unix milliseconds. Rules go by the chain's own clock, which the sandbox can move. */
  now(): number;
  randomBytes(length: number): Uint8Array;
  readonly fetch: typeof fetch;
  chain(): Promise<Chain>;
  /** Undefined on a real network with no key. */
  account(): Promise<Account | undefined>;
}

export interface Question {
  /** Names what is being approved, so that an answer to one question never passes for another. */
  readonly id: string;
  readonly message: string;
}

/** What depends on who is calling, and lasts one call. */
export interface Caller {
  /** Drafts, deployments and sign-ins belong to their tenant: `local`, or one bearer token. */
  readonly tenant: string;
  /** The only folders whose files this caller may name; undefined where it may name any. */
  readonly readableFolders: readonly string[] | undefined;
  /** The wall-clock time by which to answer. Work that is not done by then is reported as pending. */
  readonly deadline: number;
  /** Adds a warning to the answer. */
  warn(warning: Warning): void;
  progress(message: string): void;
  /** Asks the person, not the model. The call may end here and run again from the top, so ask before acting. */
  ask(question: Question): Promise<'accepted' | 'declined' | 'unavailable'>;
}

/** All that the core knows of the outside world. */
export interface Context extends Services, Caller {}
