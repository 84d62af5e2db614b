/** Establishes a danger by playing it out, so that a critical is never a guess. */
import { asUpdate } from '../../ledger/collection/update.js';
import type { StateReader } from '../../ledger/tables.js';
import { type Msg, signerOf } from '../../protocol/messages.js';
import type { Coin } from '../../protocol/schema/index.js';
import type { Scenario } from '../../simulation/scenario.js';
import { Trial } from './trial.js';

/** What one rule may spend on trials, counted in the messages and approvals that set them up. */
const EFFORT_PER_RULE = 600;
const LEAST_EFFORT_PER_TRIAL = 40;
/** More than the answer will show. */
const WITNESSES_PER_RULE = 6;

/** How a trial begins. */
export interface Setup {
  /** The first step: usually the transaction being checked. */
  readonly messages: readonly Msg[];
  readonly onNetwork: boolean;
  /** The collection in question: by its id, or by its place among those that the messages create. */
  readonly target: { readonly id: bigint } | { readonly creation: number };
  /** How the first step differs from the input, if it does. */
  readonly note?: string | undefined;
}

/** Plays the harm. False if it fails, and undefined if not even the ground for it could be laid. */
export type Play = (trial: Trial) => boolean | undefined;

export interface Witness {
  readonly scenario: Scenario;
  readonly note: string | undefined;
}

/** `untried` proves nothing either way: the input does not run, or the harm needs a secret, or a node. */
export type Proof = Witness | 'refuted' | 'untried';

/** The setup is made only if the rule has effort left for the trial. */
export type Prover = (setup: () => Setup, play: Play) => Proof;

export function isShown(proof: Proof): proof is Witness {
  return typeof proof !== 'string';
}

export function createProver(now: bigint, network: StateReader): Prover {
  let [spent, shown] = [0, 0];
  return (makeSetup, play) => {
    if (spent >= EFFORT_PER_RULE || shown >= WITNESSES_PER_RULE) return 'untried';
    const setup = makeSetup();
    const trial = begin(setup, now, network);
    spent += Math.max(LEAST_EFFORT_PER_TRIAL, effortOf(setup) + (trial?.collection?.collectionApprovals.length ?? 0));
    const harmed = trial && play(trial);
    if (!harmed) return harmed === false && !trial?.undecided ? 'refuted' : 'untried';
    shown++;
    return { scenario: trial.scenario(), note: setup.note };
  };
}

/** A trial in which the signers of some messages have the coins that those are sure to spend. */
export function fundedTrial(messages: readonly Msg[], now: bigint, network: StateReader | undefined): Trial {
  const trial = new Trial(now, network);
  const needs = new Map<string, Coin[]>();
  for (const msg of messages) {
    const coins = msg.type === 'Send' ? msg.value.amount : (asUpdate(msg)?.mintEscrowCoinsToTransfer ?? []);
    if (coins.length > 0) needs.set(signerOf(msg), [...(needs.get(signerOf(msg)) ?? []), ...coins]);
  }
  for (const [signer, coins] of needs) trial.provide(signer, coins);
  return trial;
}

function begin({ messages, onNetwork, target }: Setup, now: bigint, network: StateReader): Trial | undefined {
  const trial = fundedTrial(messages, now, onNetwork ? network : undefined);
  if (messages.length > 0 && !trial.send(...messages)) return undefined;
  const created = trial.events.filter((event) => event.type === 'collection' && event.action === 'created');
  const event = 'creation' in target ? created[target.creation] : undefined;
  trial.collectionId = 'id' in target ? target.id : BigInt(event && 'id' in event ? event.id : 0);
  return trial;
}

function effortOf({ messages }: Setup): number {
  return messages.reduce(
    (sum, { value }) => sum + 1 + ('collectionApprovals' in value ? value.collectionApprovals.length : 0),
    0,
  );
}
