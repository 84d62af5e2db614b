/** A transfer message, from its first leg to the invariants at its end. */
import { COMMUNITY_POOL_ADDRESS, MINT } from '../../protocol/addresses.js';
import { addBalances, type Balances, scaleBalances } from '../../protocol/balances.js';
import {
  type Coin,
  create,
  type MsgTransferTokens,
  type TokenCollection,
  Transfer,
} from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { summed } from '../approvals.js';
import { moveCoin } from '../bank.js';
import { CODES } from '../codes.js';
import { checkNotArchived } from '../collection/revise-fields.js';
import { failedQuery } from '../conditions/evm.js';
import { approveAutomatically, checkAllTimes, openHolder, readHolder, saveHolder, TOTAL } from '../holders.js';
import type { CoinsMoved } from '../outcome.js';
import { ALIAS_PREFIX, backingOf, isPathAddress, parseAliasDenom } from '../paths.js';
import { asSentence, Place, refuse } from '../refusals.js';
import type { Transaction } from '../transaction.js';
import { changeSupply } from '../transfer/exchange.js';
import { runLeg } from '../transfer/leg.js';
import { formatTokenIds, formatTokens, tokenUnit } from '../units.js';
import { checkTransfers } from '../validate/holder-messages.js';
import { requireCollection, requireCollectionOrNewest } from './lookup.js';

export function transferTokens(tx: Transaction, msg: MsgTransferTokens): void {
  const { creator: initiator } = msg;
  let collection = requireCollectionOrNewest(tx, msg.collectionId);
  checkNotArchived(collection, Place.strict);
  const transfers = msg.transfers.map((transfer, index) => {
    const place = Place.strict.at('transfers', index);
    tx.effort.spendOn(transfer.balances);
    const balances = summed(transfer.balances);
    checkAllowedByInvariants(collection, transfer.from, balances, place);
    return { transfer, balances, place };
  });

  for (const { transfer, balances, place } of transfers) {
    const { from } = transfer;
    let onlyPrioritized = transfer.onlyCheckPrioritizedCollectionApprovals || isPathAddress(collection, from);
    // The sender's record is read even when there is no recipient, which counts if it is the defaults.
    if (transfer.toAddresses.length === 0) openHolder(tx, collection, from);
    let minted: Balances = [];
    for (const to of transfer.toAddresses) {
      // Once a recipient is a path address, this holds for the recipients after it too.
      onlyPrioritized ||= isPathAddress(collection, to);
      const done = runLeg({ tx, collection, transfer, place, from, to, initiator, onlyPrioritized, pay }, balances);
      collection = done.collection;
      if (from === MINT) minted = addBalances(minted, done.moved);
    }
    if (minted.length > 0) recordMint(tx, collection, minted);
  }

  if (msg.transfers.some(({ from }) => from === MINT)) checkMaxSupply(tx, collection);
  for (const transfer of collection.invariants?.evmQueryChallenges.length ? msg.transfers : []) {
    const parties = [initiator, transfer.from, ...transfer.toAddresses];
    const failed = failedQuery(tx.assume, collection.invariants?.evmQueryChallenges ?? [], parties)?.();
    if (failed) refuse(CODES.invalid, asSentence(`the collection has an invariant that ${failed.cause}`), failed.fix);
  }
}

function checkAllowedByInvariants(collection: TokenCollection, from: string, balances: Balances, place: Place): void {
  if (collection.invariants?.noCustomOwnershipTimes) {
    for (const { ownershipTimes } of balances) checkAllTimes(ownershipTimes, place.at('balances'));
  }
  const backing = backingOf(collection);
  if (backing && from === MINT) {
    const fix = `Deposit instead: transfer from the backing address, ${backing.address}.`;
    place.at('from').fault(CODES.invalid, 'A backed collection cannot mint: deposits make its tokens.', fix);
  }
}

function recordMint(tx: Transaction, collection: TokenCollection, minted: Balances): void {
  const total = readHolder(tx, collection, TOTAL);
  tx.effort.spendOn([...total.balances, ...minted]);
  saveHolder(tx, collection, TOTAL, { ...total, balances: addBalances(total.balances, minted) });
  changeSupply(tx, collection, minted, 'grow');
}

function checkMaxSupply(tx: Transaction, collection: TokenCollection): void {
  const cap = collection.invariants?.maxSupplyPerId;
  const over = cap && readHolder(tx, collection, TOTAL).balances.find(({ amount }) => amount > cap);
  if (!cap || !over) return;
  const shown = (amount: bigint): string => formatTokens(amount, tokenUnit(collection, over.tokenIds));
  refuse(
    CODES.invalid,
    `The supply of ${formatTokenIds(over.tokenIds)} would reach ${shown(over.amount)}, past its cap of ${shown(cap)}.`,
    `Mint ${shown(over.amount - cap)} less: maxSupplyPerId never changes.`,
  );
}

/** Pays a coin. One with an alias denom is really tokens, which the payer transfers with no approval named. */
function pay(tx: Transaction, from: string, to: string, coin: Coin, reason: CoinsMoved['reason']): void {
  if (!coin.denom.startsWith(ALIAS_PREFIX)) {
    moveCoin(tx, from, to, coin, reason);
    return;
  }
  const alias = parseAliasDenom(coin.denom);
  const collection = alias && requireCollection(tx, alias.collectionId);
  const { sideA, sideB } = collection?.aliasPaths.find(({ denom }) => denom === alias?.pathDenom)?.conversion ?? {};
  if (!collection || !sideA?.amount || !sideB) {
    refuse(CODES.noAliasPath, `No alias path has the denom ${quote(coin.denom)}.`, 'Pay in a coin that exists.');
  }
  if (coin.amount % sideA.amount !== 0n) {
    const message = `${coin.amount} of ${quote(coin.denom)} is not a whole number of tokens.`;
    refuse(CODES.invalid, message, `Payments, royalties and the fee in it must be multiples of ${sideA.amount}.`);
  }
  if (reason === 'protocolFee') approveAutomatically(tx, collection, COMMUNITY_POOL_ADDRESS);
  const balances = scaleBalances(sideB, coin.amount / sideA.amount);
  const transfers = [create(Transfer, { from, toAddresses: [to], balances })];
  const msg = { creator: from, collectionId: collection.collectionId, transfers };
  checkTransfers(msg, Place.strict);
  transferTokens(tx, msg);
}
