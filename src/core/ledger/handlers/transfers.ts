/** A transfer message, from its first leg to the invariants at its end. */
import { COMMUNITY_POOL_ADDRESS, MINT } from '../../protocol/addresses.js';
import { type Balances, scaleBalances } from '../../protocol/balances.js';
import {
  type Coin,
  create,
  type MsgTransferTokens,
  type TokenCollection,
  Transfer,
} from '../../protocol/schema/index.js';
import { quote } from '../../text/quote.js';
import { moveCoin } from '../bank.js';
import { CODES } from '../codes.js';
import { checkNotArchived } from '../collection/revise-fields.js';
import { failedQuery } from '../conditions/evm.js';
import { summed } from '../entries.js';
import { approveAutomatically, checkAllTimes, openHolder } from '../holders.js';
import type { CoinsMoved } from '../outcome.js';
import { ALIAS_PREFIX, backingOf, isPathAddress, parseAliasDenom } from '../paths.js';
import { Place, refuse } from '../refusals.js';
import { checkMaxSupply, recordMint } from '../supply.js';
import type { Transaction } from '../transaction.js';
import { runLeg } from '../transfer/leg.js';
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

  const minted = transfers.flatMap(({ transfer, balances, place }) => {
    const { from, toAddresses } = transfer;
    // The sender's record is read even when there is no recipient, which counts if it is the defaults.
    if (toAddresses.length === 0) openHolder(tx, collection, from);
    let onlyPrioritized = transfer.onlyCheckPrioritizedCollectionApprovals || isPathAddress(collection, from);
    const moved = toAddresses.flatMap((to) => {
      // Once a recipient is a path address, this holds for the recipients after it too.
      onlyPrioritized ||= isPathAddress(collection, to);
      const leg = { tx, collection, transfer, place, from, to, initiator, onlyPrioritized, altered: [], pay };
      const done = runLeg(leg, balances);
      collection = done.collection;
      return done.moved;
    });
    if (from !== MINT || moved.length === 0) return [];
    recordMint(tx, collection, moved);
    return moved;
  });
  checkMaxSupply(tx, collection, minted);
  checkQueryInvariants(tx, collection, msg);
}

function checkQueryInvariants(tx: Transaction, { invariants }: TokenCollection, msg: MsgTransferTokens): void {
  if (!invariants?.evmQueryChallenges.length) return;
  for (const { from, toAddresses } of msg.transfers) {
    const failed = failedQuery(tx.assume, invariants.evmQueryChallenges, [msg.creator, from, ...toAddresses])?.();
    if (failed) refuse(CODES.invalid, `The collection has an invariant that ${failed.cause}.`, failed.fix);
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
