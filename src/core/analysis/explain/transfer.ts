/** A transfer of tokens, with what the approvals that it names will charge. */
import { type Approval, type Criteria, isApprovalLevel } from '../../ledger/approvals.js';
import { cellsOf } from '../../ledger/effort.js';
import { readHolder } from '../../ledger/holders.js';
import { multipleOf } from '../../ledger/transfer/multiples.js';
import { formatTokenIds } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import type { ApprovalIdentifierDetails, MsgTransferTokens, Transfer } from '../../protocol/schema/index.js';
import { formatTime } from '../../protocol/time.js';
import { quote } from '../../text/quote.js';
import { scalingOf } from '../facts/terms.js';
import type { Flow, FlowKind, Part, Party, Point } from './explanation.js';
import { addressParty } from './parties.js';
import { PROTOCOL_FEE, paymentOf } from './payments.js';
import { capital, plural, present, sentences, some } from './phrases.js';
import { routeOf } from './routes.js';
import { describeRule } from './rule.js';
import { balancesText, type Level, type Setting } from './scene.js';

const MAX_TRANSFERS = 20;
const MAX_SUMMARISED = 3;
const MAX_NAMED = 6;
/** No real price is worked out on balances that are cut finer. */
const MAX_CELLS = 1000;

interface NamedRule {
  readonly approval: Approval;
  readonly level: Level;
}

export function transferPart({ creator, transfers }: MsgTransferTokens, setting: Setting, named: string): Part {
  const signer = addressParty(creator);
  const legs = transfers.slice(0, MAX_TRANSFERS).map((transfer) => describeTransfer(transfer, signer, setting));
  const more = (shown: number): string | false =>
    transfers.length > shown && `It has ${plural(transfers.length - shown, 'more transfer')}.`;
  const deeds = legs.slice(0, MAX_SUMMARISED).map(({ gist }) => gist);
  const rest = more(MAX_TRANSFERS);
  return {
    title: 'Token transfer',
    summary: `In ${named}: ${sentences(...deeds, more(MAX_SUMMARISED)) || 'nothing is transferred.'}`,
    sections: [{ title: 'Transfers', points: present([...legs.map(({ point }) => point), rest && { text: rest }]) }],
    flows: legs.map(({ flow }) => flow),
  };
}

function describeTransfer(
  transfer: Transfer,
  signer: Party,
  setting: Setting,
): { gist: string; point: Point; flow: Flow } {
  const { toAddresses, memo, merkleProofs, ethSignatureProofs, prioritizedApprovals } = transfer;
  const party = (address: string): Party => addressParty(address, setting.collection);
  const from = party(transfer.from);
  const to = {
    kind: party(toAddresses[0] ?? '').kind,
    name: some(toAddresses, (address) => party(address).name) || 'nobody',
  };
  const what = `${goodsOf(transfer, setting)}${toAddresses.length > 1 ? ' each' : ''}`;
  const kind = kindOf(from, to);
  const text = `${capital(signer.name)} ${deedOf({ kind, from, to, signer, what, terms: [] })}.`;
  const names = prioritizedApprovals.slice(0, MAX_NAMED);
  const rules = names.map((name) => findRule(name, setting));
  const payments = present(rules).flatMap((rule) => paymentsOf(rule, transfer, signer));
  const details = present([
    ...payments,
    payments.length > 0 && PROTOCOL_FEE,
    ...names.map((name, index) => ruleText(name, rules[index])),
    prioritizedApprovals.length > MAX_NAMED &&
      `It names ${plural(prioritizedApprovals.length - MAX_NAMED, 'more rule')}, which may charge too.`,
    merkleProofs.length > 0 && `It presents ${plural(merkleProofs.length, 'claim proof')}.`,
    ethSignatureProofs.length > 0 && `It presents ${plural(ethSignatureProofs.length, 'signed voucher')}.`,
    memo && `Memo (untrusted text): ${quote(memo, 200)}.`,
  ]);
  const terms = payments.map((payment) => ({ kind: 'payment' as const, text: payment, brief: payment }));
  return {
    gist: sentences(text, ...payments),
    point: { text, details },
    flow: { kind, from, to, signer, what, terms },
  };
}

function kindOf(from: Party, to: Party): FlowKind {
  const leaving = { mint: 'mint', backing: 'deposit', wrapper: 'unwrap' } as const;
  const arriving = { backing: 'withdraw', wrapper: 'wrap', burn: 'burn' } as const;
  return leaving[from.kind as keyof typeof leaving] ?? arriving[to.kind as keyof typeof arriving] ?? 'move';
}

function deedOf({ kind, from, to, signer, what }: Flow): string {
  const source = from.name === signer.name ? '' : ` from ${from.name}`;
  const target = to.name === signer.name ? 'itself' : to.name;
  if (kind === 'mint') return `mints ${what} for ${target}`;
  if (kind === 'deposit') return `deposits ${what} for ${target}`;
  if (kind === 'withdraw') return `withdraws ${what}${source}, and receives the coins`;
  return kind === 'burn' ? `burns ${what}${source}` : `sends ${what}${source} to ${target}`;
}

/** A precalculation replaces whatever balances the transfer states. */
function goodsOf({ balances, precalculateBalancesFromApproval: source }: Transfer, setting: Setting): string {
  if (!source?.approvalId) return balancesText(balances, setting);
  const { scalingMultiplier = 0n, tokenIdsOverride = [], overrideTimestamp = 0n } = source.precalculationOptions ?? {};
  const settings = findRule(source, setting)?.approval.approvalCriteria?.predeterminedBalances?.incrementedBalances;
  const isSteady =
    settings?.startBalances.length &&
    !settings.incrementTokenIdsBy &&
    !settings.incrementOwnershipTimesBy &&
    tokenIdsOverride.length === 0;
  const choices = present([
    !isSteady && scalingMultiplier > 1n && `times ${scalingMultiplier}`,
    tokenIdsOverride.length > 0 && formatTokenIds(tokenIdsOverride),
    overrideTimestamp > 0n && `starting ${formatTime(overrideTimestamp)}`,
  ]);
  const goods = isSteady
    ? balancesText(settings.startBalances, setting, scalingMultiplier || 1n)
    : `the next tokens that the rule ${quote(source.approvalId)} prescribes`;
  return choices.length > 0 ? `${goods} (${choices.join(', ')})` : goods;
}

function findRule(
  { approvalId, approvalLevel: level, approverAddress: approver }: ApprovalIdentifierDetails,
  setting: Setting,
): NamedRule | undefined {
  const { state, collection, standing } = setting;
  if (!isApprovalLevel(level) || standing === 'unknown' || approver === MINT) return undefined;
  const approvals: readonly Approval[] =
    level === 'collection'
      ? collection.collectionApprovals
      : readHolder(state, collection, approver)[`${level}Approvals`];
  const approval = approvals.find((candidate) => candidate.approvalId === approvalId);
  return approval && { approval, level: { ...setting, level, approver } };
}

function ruleText({ approvalId }: ApprovalIdentifierDetails, rule: NamedRule | undefined): string {
  const name = `It names the rule ${quote(approvalId)}`;
  if (!rule) return `${name}, which was not found, so what that charges is not known.`;
  return `${name}. ${describeRule(routeOf(rule.approval, rule.level), { ...rule.level, standing: 'planned' }).gist}`;
}

/** Only an approval that a transfer names can move coins, and it does so for each recipient. */
function paymentsOf(
  { approval: { approvalCriteria: criteria }, level }: NamedRule,
  transfer: Transfer,
  signer: Party,
): string[] {
  const { coinTransfers = [] } = criteria ?? {};
  const multiple = coinTransfers.length > 0 ? multipleIn(transfer, criteria) : 1n;
  if (multiple === undefined)
    return ['What it costs is not known: the amount is no plain multiple of what its rule moves.'];
  const uses = level.level === 'incoming' ? 1n : BigInt(transfer.toAddresses.length);
  const rest = coinTransfers.length - MAX_NAMED;
  const shown = coinTransfers.slice(0, MAX_NAMED).map((payment) => {
    const { payer, payee, coins } = paymentOf(payment, level, multiple * uses, signer);
    return `${capital(payer.name)} pays ${coins} to ${payee.name}.`;
  });
  return present([...shown, rest > 0 && `It makes ${plural(rest, 'more payment')}; simulate shows them all.`]);
}

/** How many times a rule's price the transfer costs. */
function multipleIn(
  { balances, precalculateBalancesFromApproval: source }: Transfer,
  criteria: Criteria | undefined,
): bigint | undefined {
  const scaling = scalingOf(criteria);
  if (!scaling) return 1n;
  if (source?.approvalId) return source.precalculationOptions?.scalingMultiplier || 1n;
  if (cellsOf([...balances, ...scaling.startBalances]) > MAX_CELLS) return undefined;
  const multiple = multipleOf(balances, scaling.startBalances);
  return typeof multiple === 'bigint' ? multiple : undefined;
}
