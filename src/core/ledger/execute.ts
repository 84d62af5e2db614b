/** The chain's rules as a pure function. */
import type { MessageType, Msg } from '../protocol/messages.js';
import { listOf } from '../text/quote.js';
import { Effort } from './effort.js';
import { handle } from './handlers/index.js';
import type { TransactionResult } from './outcome.js';
import { Place, Refused, Undecidable } from './refusals.js';
import { sameValue } from './same-value.js';
import type { StateReader } from './tables.js';
import { type Block, Transaction } from './transaction.js';
import { checkForm } from './validate/form.js';

/** Past this many ways in which the open questions could fall, the outcome counts as unknown. */
const MOST_RUNS = 256;
const QUESTIONS_NAMED = 3;

/** The chain checks the form of every other message before it runs the first, which decides whose code it gives. */
const CHECKED_IN_TURN = new Set<MessageType>(['CreateCollection', 'UpdateCollection', 'Send']);

interface Answer {
  readonly question: string;
  readonly answer: boolean;
  readonly messageIndex: number;
}

interface Run {
  readonly result: TransactionResult;
  /** What was assumed on the way, in order. */
  readonly answers: readonly Answer[];
}

/**
 * Runs one transaction, all or nothing. It never changes `state`, and reads it only by key.
 *
 * Where a rule asks what only a node knows, the transaction is run for each possible answer, so that the outcome is
 * `unknown` only if the answers matter.
 */
export function executeTransaction(state: StateReader, block: Block, messages: readonly Msg[]): TransactionResult {
  const effort = new Effort();
  const hopeful = run(state, block, messages, effort, []);
  const pending = otherAnswers(hopeful, 0);
  for (let runs = 0, given = pending.pop(); given; runs++, given = pending.pop()) {
    const other = run(state, block, messages, effort, given);
    if (runs === MOST_RUNS || !sameOutcome(hopeful.result, other.result)) return undecided(hopeful);
    for (const answers of otherAnswers(other, given.length)) pending.push(answers);
  }
  return hopeful.result;
}

/** One run, in which the questions that `given` leaves open go the transaction's way. */
function run(state: StateReader, block: Block, messages: readonly Msg[], effort: Effort, given: Answer[]): Run {
  const answers = new Map(given.map((answer) => [answer.question, answer]));
  let messageIndex = 0;
  const tx = new Transaction(state, block, effort, (question, hoped) => {
    const known = answers.get(question) ?? { question, answer: hoped, messageIndex };
    answers.set(question, known);
    return known.answer;
  });
  const ended = (result: TransactionResult): Run => ({ result, answers: [...answers.values()] });
  try {
    for (const [index, msg] of messages.entries()) {
      messageIndex = index;
      if (!CHECKED_IN_TURN.has(msg.type)) checkForm(msg, Place.strict);
    }
    for (const [index, msg] of messages.entries()) {
      messageIndex = index;
      if (CHECKED_IN_TURN.has(msg.type)) checkForm(msg, Place.strict);
      handle(tx, msg);
    }
    return ended({ outcome: 'success', writes: tx.writes(), events: tx.events });
  } catch (stop) {
    if (stop instanceof Refused) return ended({ outcome: 'failure', messageIndex, refusal: stop.refusal });
    if (stop instanceof Undecidable) return ended({ outcome: 'unknown', messageIndex, reason: stop.reason });
    throw stop;
  }
}

/** For each question that a run met anew: the answers before it, and its own turned round. */
function otherAnswers({ answers, result }: Run, settled: number): Answer[][] {
  if (result.outcome === 'unknown') return [];
  return answers
    .slice(settled, settled + MOST_RUNS + 1)
    .map((turned, index) => [...answers.slice(0, settled + index), { ...turned, answer: !turned.answer }]);
}

function sameOutcome(a: TransactionResult, b: TransactionResult): boolean {
  return a.outcome === 'failure' ? b.outcome === 'failure' : sameValue(a, b);
}

function undecided({ answers, result }: Run): TransactionResult {
  const questions = answers.slice(0, QUESTIONS_NAMED).map(({ question }) => question);
  if (answers.length > QUESTIONS_NAMED) questions.push(`${answers.length - QUESTIONS_NAMED} more such questions`);
  return {
    outcome: 'unknown',
    messageIndex: answers[0]?.messageIndex ?? 0,
    reason: `It depends on ${listOf(questions)}, which only a node can tell.`,
    ...(result.outcome === 'success' && { writesIfAccepted: result.writes }),
  };
}
