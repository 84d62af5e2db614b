/**
 * How fungible tokens and NFTs come into the world: some at creation, and the rest by a sale or else by the manager.
 * The two never share the rest, since a manager's mint would take from under the sale what it has promised.
 */

import type { Context } from '../../../context.js';
import { invalidInput } from '../../../errors.js';
import { formatSome, formatTokens } from '../../../ledger/units.js';
import { MINT } from '../../../protocol/addresses.js';
import { formatCoin, parseAmount, toDecimal, type Unit } from '../../../protocol/amounts.js';

import type { Msg } from '../../../protocol/messages.js';
import type { Coin, Init, MsgCreateCollection } from '../../../protocol/schema/index.js';

import {
  type ApprovalInit,
  atMost,
  type CriteriaInit,
  fixed,
  freeTransfer,
  minting,
  pay,
} from '../../parts/approvals.js';
import { creatorOf } from '../../parts/collection.js';
import { assertAbsent, coinAmount } from '../../parts/params.js';
import { RULES_LOCKED } from '../../parts/permissions.js';
import { transferTokens } from '../../parts/transfers.js';
import type { IssuanceParams as Params, Stock } from './terms.js';

const MOST_ALLOWED = 2000;
const CREATION_MINT = 'creation-mint';
const BASIS_POINTS: Unit = { symbol: '%', decimals: 2 };

export interface Issuance {
  readonly creator: string;
  readonly fields: Init<MsgCreateCollection>;
  /** They follow the creation, in its transaction. */
  readonly messages: readonly Msg[];
  readonly summary: string;
}

export async function issuanceOf(params: Params, stock: Stock, context: Context): Promise<Issuance> {
  const creator = await creatorOf(params, context);
  const { manager = creator, mintable = true } = params;
  const { mintTo = manager, recipient = manager } = params;
  const reserved = reservedOf(params, stock);
  const parts = [
    ...(reserved > 0n ? [creationMint(stock, reserved, creator, mintTo)] : []),
    ...laterMint(params, stock, reserved, { manager, recipient }, context),
    ...transfers(params, recipient),
  ];
  const firstMint = {
    from: MINT,
    toAddresses: [mintTo],
    balances: stock.first(reserved),
    prioritizedApprovals: [{ approvalId: CREATION_MINT, approvalLevel: 'collection' }],
    onlyCheckPrioritizedCollectionApprovals: true,
  };
  return {
    creator,
    fields: {
      manager,
      collectionApprovals: parts.flatMap(({ approval }) => approval ?? []),
      collectionPermissions: mintable ? RULES_LOCKED : { ...RULES_LOCKED, canUpdateCollectionApprovals: [] },
    },
    // Collection 0 is the one that the same transaction creates.
    messages: reserved > 0n ? [transferTokens(creator, 0n, firstMint)] : [],
    summary: parts.map(({ sentence }) => sentence).join(' '),
  };
}

interface Part {
  readonly approval?: ApprovalInit;
  readonly sentence: string;
}

function reservedOf(params: Params, { unit, supply }: Stock): bigint {
  const reserved = parseAmount(params.mintAtCreation ?? '0', unit, 'params.mintAtCreation', { allowZero: true });
  if (reserved === 0n) assertAbsent(params, ['mintTo'], 'nothing is minted at creation.', 'Give mintAtCreation too.');
  if (supply === undefined || reserved <= supply) return reserved;
  throw invalidInput(
    'params.mintAtCreation',
    `it is more than the supply of ${formatTokens(supply, unit)}.`,
    'Lower it, or raise supply.',
  );
}

function creationMint(stock: Stock, count: bigint, creator: string, to: string): Part {
  const balances = stock.first(count);
  const scope = { toListId: to, initiatedByListId: creator, tokenIds: balances[0]?.tokenIds };
  return {
    approval: minting(CREATION_MINT, 'Used once, at creation.', scope, {
      predeterminedBalances: fixed(balances),
      maxNumTransfers: atMost(1n, CREATION_MINT),
      autoDeletionOptions: { afterOneUse: true },
    }),
    sentence: `${to} gets ${formatTokens(count, stock.unit)} at creation.`,
  };
}

function laterMint(
  params: Params,
  stock: Stock,
  reserved: bigint,
  roles: { manager: string; recipient: string },
  context: Context,
): Part[] {
  const { price: typedPrice, allowlist, mintable = true } = params;
  if (!mintable || reserved === stock.supply) {
    assertAbsent(
      params,
      ['price', 'allowlist', 'perWalletLimit'],
      mintable ? 'the whole supply is minted at creation.' : 'mintable is false.',
      'A sale needs tokens left to mint.',
    );
    return mintable ? [] : [{ sentence: 'No way to mint is set up, and the manager can still change the approvals.' }];
  }
  if (typedPrice === undefined) {
    assertAbsent(params, ['allowlist', 'perWalletLimit'], 'there is no sale.', 'Give price too; "0" makes it free.');
    if (!params.royalty)
      assertAbsent(
        params,
        ['recipient'],
        'there is no sale to pay it.',
        'Give price too. To name who gets tokens, use mintTo.',
      );
    const { scope, criteria } = stock.rest(reserved, undefined);
    const approval = minting(
      'manager-mint',
      'The manager mints.',
      { ...scope, initiatedByListId: roles.manager },
      criteria,
    );
    return [{ approval, sentence: `Only ${roles.manager} can mint${reserved > 0n ? ' the rest' : ''}.` }];
  }

  if (allowlist && allowlist.length > MOST_ALLOWED) {
    throw invalidInput(
      'params.allowlist',
      `it lists ${allowlist.length} addresses.`,
      `List at most ${MOST_ALLOWED}; for more, hand out the codes of a quest.`,
    );
  }
  const price = coinAmount(typedPrice, params.denom, 'price', { allowZero: true });
  const perWallet =
    params.perWalletLimit === undefined ? 0n : parseAmount(params.perWalletLimit, stock.unit, 'params.perWalletLimit');
  if (perWallet > 0n && !allowlist) {
    context.warn({
      code: 'wallet_limit_is_per_address',
      message: 'One person can buy past perWalletLimit with further addresses. An allowlist prevents that.',
    });
  }
  const paying = (coin: Coin): CriteriaInit =>
    coin.amount > 0n ? { coinTransfers: [pay(coin, roles.recipient)] } : {};
  const { scope, criteria } = stock.rest(reserved, { price, perWallet, paying });
  const terms = price.amount > 0n ? `buy at ${formatCoin(price)} each, paid to ${roles.recipient}` : 'mint for free';
  const sentence = `${allowlist ? `Only ${formatSome(allowlist, String)}` : 'Anyone'} can ${terms}${perWallet > 0n ? `, up to ${formatTokens(perWallet, stock.unit)} an address` : ''}.`;
  return [
    {
      approval: minting(
        'sale',
        'New tokens are sold.',
        { ...scope, initiatedByListId: allowlist?.join(':') ?? 'All' },
        criteria,
      ),
      sentence,
    },
  ];
}

function transfers(params: Params, recipient: string): Part[] {
  if (params.transferable === false) {
    assertAbsent(
      params,
      ['royalty', 'royaltyRecipient'],
      'tokens that cannot be transferred are never resold.',
      'Leave it out, or allow transfers.',
    );
    return [{ sentence: 'Holders cannot transfer.' }];
  }
  const percentage = parseAmount(params.royalty ?? '0', BASIS_POINTS, 'params.royalty', { allowZero: true });
  if (percentage > 10_000n)
    throw invalidInput('params.royalty', 'it is above 100%.', 'Give a percentage, such as "5".');
  if (percentage === 0n) {
    assertAbsent(params, ['royaltyRecipient'], 'there is no royalty.', 'Give royalty too.');
    return [{ approval: freeTransfer(), sentence: 'Holders can transfer freely.' }];
  }
  const { royaltyRecipient: payoutAddress = recipient } = params;
  return [
    {
      approval: freeTransfer(undefined, {
        approvalCriteria: { userApprovalSettings: { userRoyalties: { percentage, payoutAddress } } },
      }),
      sentence: `Holders can transfer freely, and ${toDecimal(percentage, 2)}% of what a listing or bid pays goes to ${payoutAddress}.`,
    },
  ];
}
