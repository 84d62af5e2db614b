/** What fungible tokens and NFTs are both told, and what each must supply to be issued. */
import type { z } from 'zod';
import * as field from '../../../arguments/fields.js';
import type { Unit } from '../../../protocol/amounts.js';
import type { Balances } from '../../../protocol/balances.js';
import type { Coin } from '../../../protocol/schema/index.js';
import { recipients } from '../../actions/transfer.js';
import type { ApprovalInit, CriteriaInit } from '../../parts/approvals.js';
import { collectionParams } from '../../parts/collection.js';
import { denom, flag, party } from '../../parts/params.js';

export const issuanceParams = {
  mintAtCreation: field.amount.optional().describe('How many to mint in the creating transaction.'),
  mintTo: party.optional().describe('Who gets those. Default: the manager.'),
  price: field.amount
    .optional()
    .describe('Sells the rest at this price each; "0" gives them away. Default: only the manager mints.'),
  denom,
  recipient: party.optional().describe('Who the sale pays. Default: the manager.'),
  perWalletLimit: field.amount.optional().describe('The most that one address can buy.'),
  allowlist: recipients.optional().describe('With price: the only addresses that can buy.'),
  royalty: field.amount.optional().describe('Percent of each listing or bid that is filled, such as "2.5".'),
  royaltyRecipient: party.optional().describe('Who gets it. Default: whoever the sale pays.'),
  transferable: flag('Whether holders can transfer. Default: true.'),
  mintable: flag('false leaves out minting, and leaves approvals unlocked so that it can be added later.'),
  ...collectionParams,
};

export type IssuanceParams = z.output<z.ZodObject<typeof issuanceParams>>;

export interface Sale {
  /** For one whole token. Its amount may be 0. */
  readonly price: Coin;
  readonly perWallet: bigint;
  paying(coin: Coin): CriteriaInit;
}

/** What differs between fungible tokens and NFTs. */
export interface Stock {
  readonly unit: Unit;
  /** Undefined for no cap. */
  readonly supply: bigint | undefined;
  /** The first so many. */
  first(count: bigint): Balances;
  /** The approval's fields for minting all but the first so many, by a sale if there is one. */
  rest(reserved: bigint, sale: Sale | undefined): { readonly scope: ApprovalInit; readonly criteria: CriteriaInit };
}
