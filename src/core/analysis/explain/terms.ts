import type { Criteria } from '../../ledger/approvals.js';
import { formatTimes } from '../../ledger/units.js';
import { includesPoint } from '../../protocol/ranges.js';
import { listOf } from '../../text/quote.js';
import { amountTerms } from './amounts.js';
import { conditionsOf } from './conditions.js';
import type { Term } from './explanation.js';
import { limitTerms } from './limits.js';
import { paymentTerms } from './payments.js';
import { isEverything, present, sentences } from './phrases.js';
import type { Route } from './routes.js';
import type { Level } from './scene.js';

/** Everything that one approval demands or does, at any level. */
export function termsOf(route: Route, level: Level): Term[] {
  const { approvalCriteria: criteria, ownershipTimes } = route.approval;
  return present<Term>([
    route.deadBecause && { kind: 'note', text: route.deadBecause, brief: 'cannot be used' },
    ...(criteria
      ? [...paymentTerms(criteria, level, route.kind), ...movedBy(route, criteria, level), ...limitTerms(route, level)]
      : []),
    windowOf(route, level),
    !isEverything(ownershipTimes) && { kind: 'time', text: `It covers only ownership ${formatTimes(ownershipTimes)}.` },
    ...(criteria ? [...conditionsOf(criteria, level.level), deletionOf(criteria)] : []),
  ]);
}

/** The token of a payment is a mere receipt, so it stays out of summaries. */
function movedBy({ kind }: Route, criteria: Criteria, level: Level): Term[] {
  const terms = amountTerms(criteria, level);
  if (kind !== 'pay') return terms;
  return [
    ...terms.map((term) => ({ ...term, brief: undefined })),
    { kind: 'note', text: 'The tokens are minted to the burn address, as a receipt.' },
  ];
}

function windowOf({ approval: { transferTimes }, deadBecause }: Route, { now }: Level): Term | false {
  if (isEverything(transferTimes)) return false;
  const times = formatTimes(transferTimes);
  const isClosed = !deadBecause && !includesPoint(transferTimes, now);
  return {
    kind: 'time',
    text: sentences(`It applies only ${times}.`, isClosed && 'It is not open now.'),
    brief: times,
  };
}

function deletionOf({ autoDeletionOptions: options }: Criteria): Term | false {
  const when = options?.afterOneUse ? 'after one use' : options?.afterOverallMaxNumTransfers && 'once its uses run out';
  const purgers = present([
    options?.allowPurgeIfExpired && 'anyone',
    options?.allowCounterpartyPurge && 'its sole signer',
  ]);
  const text = sentences(
    when && `The rule deletes itself ${when}.`,
    purgers.length > 0 && `Once it has expired, ${listOf(purgers, 'or')} may clear it away.`,
  );
  const brief = options?.afterOneUse ? 'only once' : undefined;
  return text !== '' && { kind: options?.afterOneUse ? 'count' : 'note', text, brief };
}
