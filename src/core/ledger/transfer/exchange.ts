/** Legs to or from a wrapper or backing address exchange tokens for coins. */
import { MINT } from '../../protocol/addresses.js';
import type { Balances } from '../../protocol/balances.js';
import { span } from '../../protocol/ranges.js';
import type { ConversionWithoutDenom, CosmosCoinWrapperPath } from '../../protocol/schema/index.js';
import { moveCoin } from '../bank.js';
import { CODES } from '../codes.js';
import { backingOf, ID_PLACEHOLDER, wrappedDenom, wrapperAt } from '../paths.js';
import { refuse } from '../refusals.js';
import { changeSupply } from '../supply.js';
import { formatBalances } from '../units.js';
import { multipleOf } from './multiples.js';
import type { Leg } from './types.js';

export function exchangeForCoins(leg: Leg, moved: Balances): void {
  const { tx, collection, from, to, initiator } = leg;
  const wrapper = wrapperAt(collection, to) ?? wrapperAt(collection, from);
  if (wrapper) wrap(leg, wrapper, moved);

  const { address, conversion } = backingOf(collection) ?? {};
  if (!conversion?.sideA || (address !== from && address !== to)) return;
  const coin = { denom: conversion.sideA.denom, amount: coinsFor(leg, moved, conversion) };
  // The coins are the initiator's, whoever holds the tokens.
  if (address === to) moveCoin(tx, to, initiator, coin, 'backing');
  else moveCoin(tx, initiator, from, coin, 'backing');
  changeSupply(tx, collection, moved, address === to ? 'shrink' : 'grow');
}

function wrap(leg: Leg, path: CosmosCoinWrapperPath, moved: Balances): void {
  const { tx, collection, from, to, initiator, place } = leg;
  const tokenId = moved[0]?.tokenIds[0]?.start;
  if (tokenId === undefined)
    refuse(CODES.invalid, 'There are no tokens to wrap or unwrap.', 'Give balances.', place.path);
  const wraps = path.address === to;
  const holder = wraps ? from : to;
  if (holder === MINT || wrapperAt(collection, holder)) {
    const message = `Tokens cannot be wrapped straight from ${holder}.`;
    refuse(CODES.unsupportedParties, message, 'Send them to a holder first.', place.at('from').path);
  }
  if (initiator !== holder) {
    const message = `Only the holder may ${wraps ? 'wrap' : 'unwrap'} tokens.`;
    refuse(CODES.unsupportedParties, message, `Sign as ${holder}.`, 'creator');
  }
  if (path.denom.includes(ID_PLACEHOLDER)) checkOneValidId(leg, path, moved, tokenId);
  const { sideA, sideB = [] } = path.conversion ?? {};
  const unit = path.allowOverrideWithAnyValidToken
    ? sideB.map((entry) => ({ ...entry, tokenIds: span(tokenId) }))
    : sideB;
  const denom = wrappedDenom(collection.collectionId, path.denom, tokenId);
  const coin = { denom, amount: coinsFor(leg, moved, { sideA, sideB: unit }) };
  moveCoin(tx, wraps ? '' : holder, wraps ? holder : '', coin, 'wrapping');
}

function checkOneValidId(
  { collection, place }: Leg,
  path: CosmosCoinWrapperPath,
  moved: Balances,
  tokenId: bigint,
): void {
  const highest = collection.validTokenIds.at(-1)?.end ?? 1n;
  const single = moved.length === 1 && moved[0]?.tokenIds.length === 1 && moved[0].tokenIds[0]?.end === tokenId;
  if (path.allowOverrideWithAnyValidToken && single && tokenId <= highest) return;
  const message = 'This wrapper has a coin for each valid token id, so a transfer must hold exactly one such id.';
  place.at('balances').fault(CODES.badConversion, message, `Use one transfer for each id, from 1 to ${highest}.`);
}

function coinsFor({ collection, place, tx }: Leg, moved: Balances, { sideA, sideB }: ConversionWithoutDenom): bigint {
  tx.effort.spendOn([...moved, ...sideB]);
  const multiple = multipleOf(moved, sideB);
  if (typeof multiple === 'bigint') return multiple * (sideA?.amount ?? 0n);
  const [given, unit] = [moved, sideB].map((balances) => formatBalances(balances, collection));
  const message = `Tokens are exchanged for coins in whole multiples of ${unit}, and ${given} is not one.`;
  return refuse(multiple, message, 'Send such a multiple.', place.at('balances').path);
}
