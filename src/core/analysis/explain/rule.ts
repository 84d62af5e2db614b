/** One approval in words. */
import { quote } from '../../text/quote.js';
import { scalingOf } from '../facts/terms.js';
import type { Flow, Party, Point, Term } from './explanation.js';
import { type Gates, gateTerms, SHARED } from './holder-gates.js';
import { ruleWords } from './metadata.js';
import { listParty } from './parties.js';
import { paymentOf } from './payments.js';
import { addressName, capital, present } from './phrases.js';
import { isSelfSigned, needsSendersConsent, type Route } from './routes.js';
import { amountText, goodsText, type Level } from './scene.js';
import { termsOf } from './terms.js';

export interface Rule {
  readonly route: Route;
  readonly flow: Flow;
  /** Who can do what, on its main terms, in one sentence. */
  readonly gist: string;
  readonly point: Point;
}

const MAX_BRIEFS = 6;

/** `gates` are given for a collection's own approvals. */
export function describeRule(route: Route, level: Level, gates?: Gates): Rule {
  const { approval, kind, deadBecause } = route;
  const stated = [...termsOf(route, level), ...(gates ? gateTerms(route, gates) : [])];
  const terms = withDistinctBriefs([...stated, ...(deadBecause ? [] : unstatedTerms(route, stated, level))]);
  const what = goodsText(approval.tokenIds, level);
  const flow = asPayment(
    route,
    { kind, ...partiesOf(route, level), what, terms, dead: deadBecause !== undefined },
    level,
  );
  const headline = capital(level.level === 'collection' ? headlineOf(route, flow) : ownHeadlineOf(flow, level));
  const briefs = present(flow.terms.map(({ brief }) => brief));
  const shown = briefs.length > MAX_BRIEFS ? [...briefs.slice(0, MAX_BRIEFS), 'and more'] : briefs;
  const details = present([...terms.map(({ text }) => text), ruleWords(approval)]);
  return {
    route,
    flow: withConsent(route, flow, level),
    gist: `${headline}${shown.length > 0 ? ` (${shown.join('; ')})` : ''}.`,
    point: { text: `${headline} (rule ${quote(approval.approvalId)}).`, details },
  };
}

/** A limit that a later term repeats, or repeats as a shared one, is named once. */
function withDistinctBriefs(terms: readonly Term[]): Term[] {
  const isRepeated = ({ kind, brief }: Term, index: number): boolean =>
    (kind === 'limit' || kind === 'count') &&
    terms.slice(index + 1).some((later) => later.brief === brief || later.brief === `${brief}${SHARED}`);
  return terms.map((term, index) => (isRepeated(term, index) ? { ...term, brief: undefined } : term));
}

function partiesOf(route: Route, level: Level): Pick<Flow, 'from' | 'to' | 'signer'> {
  const { fromListId, toListId, initiatedByListId } = route.approval;
  const holder: Party = { kind: 'named', name: level.approver ? addressName(level.approver) : 'the holder' };
  return {
    from: fromListId === undefined ? holder : listParty(fromListId, 'sender', level),
    to: toListId === undefined ? holder : listParty(toListId, 'other', level),
    signer: listParty(initiatedByListId, 'other', level),
  };
}

function headlineOf(route: Route, { kind, from, to, signer, what }: Flow): string {
  const target =
    route.approval.approvalCriteria?.requireToEqualsInitiatedBy && to.name === 'anyone' ? 'themselves' : to.name;
  const signed = signer.name === 'anyone' || signer.name === from.name ? '' : `, if ${signer.name} signs`;
  switch (kind) {
    case 'mint':
      if (from.kind !== 'mint') return `${signer.name} can mint ${what}, or move them from ${from.name}, for ${target}`;
      return `${signer.name} can mint ${what} ${to.kind === 'burn' ? 'straight to the burn address, as a record' : `for ${target}`}`;
    case 'pay':
      return `${signer.name} can ${from === signer ? '' : `make ${from.name} `}pay ${what} to ${to === signer ? 'itself' : to.name}`;
    case 'deposit':
      return `${signer.name} can deposit ${what} for ${target}`;
    case 'unwrap':
      return `${target} can take ${what} back out of ${from.name}${signed}`;
    case 'withdraw':
      return `${from.name} can withdraw ${what}${signed}`;
    case 'burn':
      return `${from.name} can burn ${what}${signed}`;
    case 'seize':
      return `${signer.name} can seize ${what} from ${from.name} without consent, ${spoilsOf(to, signer)}`;
    default:
      return `${from.name} can send ${what} to ${target}${signed}`;
  }
}

function spoilsOf(to: Party, signer: Party): string {
  if (to.kind === 'backing') return 'and withdraw the coins';
  if (to.kind === 'burn') return 'to be burnt';
  return to.kind === 'named' && to.name === signer.name ? 'for itself' : `for ${to.name}`;
}

function ownHeadlineOf({ from, to, signer, what }: Flow, { level }: Level): string {
  return level === 'outgoing'
    ? `${signer.name} can move ${what} from ${from.name} to ${to.name}`
    : `${to.name} accepts ${what} from ${from.name}, in transfers signed by ${signer.name}`;
}

/** What a reader would not guess from the terms that are there: above all, the ones that are not. */
function unstatedTerms(route: Route, stated: readonly Term[], level: Level): Term[] {
  const { kind, approval } = route;
  const criteria = approval.approvalCriteria;
  const drains = kind === 'mint' || kind === 'withdraw' || kind === 'seize' || level.level === 'outgoing';
  const has = (wanted: Term['kind']): boolean => stated.some((term) => term.kind === wanted);
  const isLimited = has('limit') || has('count');
  const countsOnly = has('count') && !has('limit') && !has('amount');
  const paysSigner = kind === 'withdraw' && !isSelfSigned(route);
  return present<Term>([
    kind === 'mint' &&
      !criteria?.coinTransfers.length && {
        kind: 'payment',
        text: 'It is free: this rule charges nothing.',
        brief: route.signers.whitelist ? undefined : 'free',
      },
    drains && !isLimited && noLimit(route, level),
    drains && countsOnly && { kind: 'note', text: 'One use can move any amount.', brief: 'any amount each time' },
    paysSigner && {
      kind: 'note',
      text: 'The coins go to the signer: the holder, or anyone whom the holder has approved.',
    },
    kind === 'withdraw' &&
      !criteria?.coinTransfers.length && { kind: 'note', text: 'Once withdrawn, the coins can be sent anywhere.' },
    kind !== 'pay' &&
      criteria?.overridesToIncomingApprovals && { kind: 'note', text: 'The recipient cannot refuse the tokens.' },
    needsSendersConsent(route) &&
      criteria?.overridesFromOutgoingApprovals && { kind: 'note', text: "The sender's own rules are skipped." },
  ]);
}

function noLimit({ kind, approval }: Route, level: Level): Term {
  const cap = kind === 'mint' && level.collection.invariants?.maxSupplyPerId;
  if (!cap) return { kind: 'note', text: 'This rule sets no limit.', brief: 'no limit' };
  const most = amountText(cap, approval.tokenIds, level);
  return {
    kind: 'amount',
    text: `Its only limit is the supply cap of ${most}.`,
    brief: `up to the supply cap of ${most}`,
  };
}

/** A rule that exists to pay is told as its first payment, which then needs no brief. */
function asPayment({ kind, approval: { approvalCriteria: criteria } }: Route, flow: Flow, level: Level): Flow {
  const [transfer] = criteria?.coinTransfers ?? [];
  if (kind !== 'pay' || !transfer) return flow;
  const { payer: from, payee: to, coins } = paymentOf(transfer, level, 1n, flow.signer);
  if (scalingOf(criteria)) return { ...flow, from, to, what: 'an amount of its choice' };
  const first = flow.terms.find((term) => term.kind === 'payment');
  return {
    ...flow,
    from,
    to,
    what: coins,
    terms: flow.terms.map((term) => (term === first ? { ...term, brief: undefined } : term)),
  };
}

/** "Signed by anyone" would read as if anyone could take a holder's tokens. */
function withConsent(route: Route, flow: Flow, level: Level): Flow {
  const isHolders = level.level === 'collection' && needsSendersConsent(route) && flow.signer.name === 'anyone';
  if (!isHolders) return flow;
  const name = isSelfSigned(route) ? 'the holder' : 'the holder or a delegate';
  return { ...flow, signer: { kind: 'anyone', name } };
}
