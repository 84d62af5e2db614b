/** Everything for which the chain would refuse the input whatever its state. */
import type { LocatedMessage } from '../input/subject.js';
import { CODES } from '../ledger/codes.js';
import type { Refusal } from '../ledger/outcome.js';
import { validateMessage } from '../ledger/validate/index.js';
import type { ReadProblem } from '../protocol/codec/read-json.js';
import { nearest } from '../text/suggest.js';
import type { Finding } from './finding.js';
import { isWithin, joinPath, withStandIns } from './stand-ins.js';

/** Our names for the chain's codes, each for one kind of fault. The rest are `invalid_message`. */
const KINDS: Readonly<Record<string, readonly (keyof typeof CODES)[]>> = {
  invalid_address: ['badAddress', 'badBankAddress', 'repeatedAddress', 'sendsToSelf', 'blockedRecipient'],
  invalid_list: ['noList', 'badListId', 'listExists', 'mintNotAlone'],
  invalid_range: ['zero', 'reversedRange', 'tooLarge', 'overlap', 'noRanges', 'emptyRanges', 'idsNotSequential'],
  invalid_amount: ['zeroAmount', 'badCoins'],
  invalid_uri: ['badUri'],
  name_taken: ['wrapperDenomTaken', 'aliasDenomTaken', 'aliasIsWrapper', 'symbolTaken', 'unitSymbolTaken'],
};

export function errorsOf(messages: readonly LocatedMessage[], problems: readonly ReadProblem[]): Finding[] {
  const unread = problems.map(
    ({ code, path, message, fix }): Finding => ({ code, severity: 'error', path, message, fix }),
  );
  return [...unread, ...messages.flatMap((message) => refusalsOf(message, problems))];
}

/** The chain's own code, which is what a node would answer. */
export function chainCode({ codespace, code }: Refusal): string {
  return `(Chain code: ${codespace} ${code}.)`;
}

function refusalsOf(located: LocatedMessage, allProblems: readonly ReadProblem[]): Finding[] {
  const problems = allProblems.filter(({ path }) => isWithin(path, located.path));
  const standIn = withStandIns(located, problems);
  let refusals = validateMessage(located.msg);
  if (standIn !== located.msg) {
    // A refusal that comes and goes with the value of an unreadable number says nothing new.
    const keyOf = ({ path, code }: Refusal): string => `${code} ${path}`;
    const either = new Set(validateMessage(standIn).map(keyOf));
    refusals = refusals.filter((refusal) => either.has(keyOf(refusal)));
  }
  return refusals
    .map((refusal) => findingOf(refusal, joinPath(located.path, refusal.path)))
    .filter(({ path }) => !problems.some((problem) => explains(problem, path)));
}

function findingOf(refusal: Refusal, path: string): Finding {
  const isRefusal = (name: keyof typeof CODES): boolean =>
    CODES[name].code === refusal.code && CODES[name].codespace === refusal.codespace;
  const code = Object.keys(KINDS).find((kind) => KINDS[kind]?.some(isRefusal)) ?? 'invalid_message';
  return { code, severity: 'error', path, message: `${refusal.message} ${chainCode(refusal)}`, fix: refusal.fix };
}

/** Whether a fault at `path` is only the blank that a field was left with, because it was unreadable or misspelt. */
function explains(problem: ReadProblem, path: string): boolean {
  if (problem.code !== 'unknown_field') return isWithin(path, problem.path);
  const [, parent = '', typed = ''] = /^(?:(.*)\.)?([^.]*)$/.exec(problem.path) ?? [];
  if (!isWithin(path, parent)) return false;
  const [sibling] = path.slice(parent.length).match(/\w+/) ?? [];
  if (sibling === undefined) return /^(?:start|end)$/.test(nearest(typed, ['start', 'end']) ?? '');
  return nearest(typed, [sibling]) !== undefined;
}
