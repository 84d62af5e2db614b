/** The messages that put coins into a vault and take them out, worked out from its approvals as they stand. */
import { BadgesmithError } from '../../errors.js';
import { listAdmits, soleMember } from '../../ledger/address-lists.js';
import type { StateReader } from '../../ledger/tables.js';
import { sameBalances } from '../../protocol/balances.js';
import { createMessage, type Msg } from '../../protocol/messages.js';
import type { CollectionApproval } from '../../protocol/schema/index.js';
import { listOf } from '../../text/quote.js';
import { through, transferTokens } from '../parts/transfers.js';
import { tokensFor, type Vault } from './backed.js';

export interface Move {
  readonly signer: string;
  /** In base units of the coin. */
  readonly amount: bigint;
  /** Who gets the tokens of a deposit, or the coins of a withdrawal. Default: the signer. */
  readonly to?: string | undefined;
}

/** The approvals by which one address can take coins out. */
export interface Exits {
  /** They pay the one who withdraws, and cost nothing. */
  readonly plain: readonly CollectionApproval[];
  /** By payee: they pass the whole amount on. */
  readonly toPayee: ReadonlyMap<string, readonly CollectionApproval[]>;
}

export function planDeposit(state: StateReader, vault: Vault, { signer, amount, to = signer }: Move): Msg[] {
  const { collection, backing } = vault;
  const entrances = backedApprovals(vault).filter(({ fromListId }) => listAdmits(fromListId, backing, state));
  const usable = entrances.filter((approval) => admits(state, approval, backing, to, signer) && isFree(approval));
  if (usable.length === 0) {
    const holder = entrances.map(({ toListId }) => soleMember(toListId, state)).find((member) => member !== to);
    throw refused(
      holder
        ? `This vault takes deposits only for ${holder}.`
        : `This vault has no free approval by which ${signer} can deposit for ${to}.`,
      holder
        ? `To fund that address, pass it as to. ${signer} cannot withdraw the deposit as its own.`
        : 'explain shows its rules.',
    );
  }
  const transfer = { from: backing, toAddresses: [to], balances: tokensFor(vault, amount), ...through(usable) };
  return [transferTokens(signer, collection.collectionId, transfer)];
}

export function planWithdrawal(state: StateReader, vault: Vault, { signer, amount, to = signer }: Move): Msg[] {
  const { collection, backing, coin } = vault;
  const exits = exitsOf(state, vault, signer);
  const direct = exits.toPayee.get(to);
  const usable = direct ?? exits.plain;
  if (usable.length === 0) throw noExit(state, vault, exits, signer, to);
  const transfer = { from: signer, toAddresses: [backing], balances: tokensFor(vault, amount), ...through(usable) };
  const withdrawal = transferTokens(signer, collection.collectionId, transfer);
  if (direct || to === signer) return [withdrawal];
  return [
    withdrawal,
    createMessage('Send', { fromAddress: signer, toAddress: to, amount: [{ denom: coin.denom, amount }] }),
  ];
}

export function exitsOf(state: StateReader, vault: Vault, address: string): Exits {
  const usable = backedApprovals(vault).filter((approval) => admits(state, approval, address, vault.backing, address));
  const toPayee = new Map<string, CollectionApproval[]>();
  for (const approval of usable) {
    const payee = payeeOf(vault, approval);
    if (payee) toPayee.set(payee, [...(toPayee.get(payee) ?? []), approval]);
  }
  return { plain: usable.filter(isFree), toPayee };
}

function backedApprovals({ collection }: Vault): CollectionApproval[] {
  return collection.collectionApprovals.filter(({ approvalCriteria }) => approvalCriteria?.allowBackedMinting);
}

function admits(
  state: StateReader,
  approval: CollectionApproval,
  from: string,
  to: string,
  initiator: string,
): boolean {
  return (
    listAdmits(approval.fromListId, from, state) &&
    listAdmits(approval.toListId, to, state) &&
    listAdmits(approval.initiatedByListId, initiator, state)
  );
}

/** An approval that charges coins is never picked unasked: the caller named one amount, and only that may move. */
function isFree({ approvalCriteria }: CollectionApproval): boolean {
  return !approvalCriteria?.coinTransfers.length;
}

/** The address to which an approval makes the initiator pay exactly what it withdraws, if it does. */
function payeeOf({ coin, unit }: Vault, { approvalCriteria }: CollectionApproval): string | undefined {
  const [payment, ...others] = approvalCriteria?.coinTransfers ?? [];
  const scaling = approvalCriteria?.predeterminedBalances?.incrementedBalances;
  if (!payment || others.length > 0 || payment.overrideFromWithApproverAddress || payment.overrideToWithInitiator)
    return undefined;
  const paysUnit =
    payment.coins.length === 1 && payment.coins[0]?.denom === coin.denom && payment.coins[0].amount === unit.coins;
  return paysUnit && scaling?.allowAmountScaling && sameBalances(scaling.startBalances, unit.tokens)
    ? payment.to
    : undefined;
}

function noExit(state: StateReader, vault: Vault, { toPayee }: Exits, signer: string, to: string): BadgesmithError {
  if (toPayee.size > 0) {
    const cause = to === signer ? 'This vault pays only its listed payees' : `${to} is not one of this vault's payees`;
    return refused(
      `${cause}, and the chain allows no other way out.`,
      `Set to to ${listOf([...toPayee.keys()], 'or')}.`,
    );
  }
  const exits = backedApprovals(vault).filter(({ toListId }) => listAdmits(toListId, vault.backing, state));
  const allowed = new Set(exits.flatMap(({ initiatedByListId }) => soleMember(initiatedByListId, state) ?? []));
  allowed.delete(signer);
  return refused(
    `This vault has no free approval by which ${signer} can withdraw.`,
    allowed.size > 0 ? `Sign as ${listOf([...allowed].slice(0, 5), 'or')}.` : 'explain shows its rules.',
  );
}

function refused(message: string, hint: string): BadgesmithError {
  return new BadgesmithError('refused', message, { hint });
}
