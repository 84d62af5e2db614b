import * as field from '../../arguments/fields.js';
import { invalidInput } from '../../errors.js';
import { isAutoScannable } from '../../ledger/approvals.js';
import { formatBalances, formatSome } from '../../ledger/units.js';
import { BURN_ADDRESS, MINT, parseAddress } from '../../protocol/addresses.js';
import { parseAmount } from '../../protocol/amounts.js';
import { type Balances, balanceOf, excessBalances } from '../../protocol/balances.js';
import type { Msg } from '../../protocol/messages.js';
import { FULL, type Ranges, subtractRanges } from '../../protocol/ranges.js';
import { defineAction } from '../action.js';
import { via } from '../parts/transfers.js';
import type { Scene } from '../scene.js';
import type { Built } from '../template.js';
import { planMint } from './mint.js';
import { chosenIds, requiredAmount, unitOf } from './token-params.js';

export const sender = field.parsedText((typed, path) =>
  /^\s*mint\s*$/i.test(typed) ? MINT : parseAddress(typed, path),
);

export const recipients = field.addresses.refine((addresses) => addresses.length > 0, 'it lists no address');

export const tokenParams = {
  amount: field.amount.optional().describe('How many of each token, in display units. For NFTs, default: 1.'),
  tokenIds: field.tokenIds.optional().describe('Such as "7", "1-5", "1,3,5" or "all". Default: the only token.'),
};

interface Move {
  readonly from: string;
  readonly to: readonly string[];
  readonly amount: bigint;
  readonly tokenIds: Ranges;
}

/** Moves tokens by the first approval that the chain would take, free ones before those that charge. */
export async function planTransfer(scene: Scene, move: Move): Promise<Built> {
  const { from, to } = move;
  if (to.includes(from)) throw invalidInput('params.to', 'it is the sender.', 'Name another address.');
  const balances = from === MINT ? balanceOf(move.amount, move.tokenIds) : await heldPart(scene, move);
  const message = from === MINT ? await planMint(scene, move) : await route(scene, move, balances);
  return {
    messages: [message],
    summary: `Transfers ${formatBalances(balances, scene.collection)} from ${from} to ${formatSome(to, String)}.`,
  };
}

async function route(scene: Scene, { from, to }: Move, balances: Balances): Promise<Msg> {
  const approvals = await scene.approvalsFor(from, to[0] ?? from);
  // The chain combines the approvals that need no naming, so they make one option.
  const unnamed = scene.transfer({ from, toAddresses: to, balances });
  const [first = unnamed, ...others] = new Set(
    approvals.map((approval) =>
      isAutoScannable(approval.approvalCriteria) ? unnamed : scene.transfer(via(approval, from, to, balances)),
    ),
  );
  return scene.firstAccepted([first, ...others]);
}

/** A subscription or a 2FA token is owned only for a while, and only that while can be passed on. */
async function heldPart(scene: Scene, { from, amount, tokenIds }: Move): Promise<Balances> {
  const whole = balanceOf(amount, tokenIds);
  const lacking = excessBalances(whole, (await scene.holder(from)).balances);
  const times = subtractRanges(
    FULL,
    lacking.flatMap(({ ownershipTimes }) => ownershipTimes),
  );
  return times.length > 0 ? balanceOf(amount, tokenIds, times) : whole;
}

export function tokensOf(
  params: { amount?: string | undefined; tokenIds?: Ranges | undefined },
  { collection }: Scene,
): Pick<Move, 'amount' | 'tokenIds'> {
  const tokenIds = chosenIds(params.tokenIds, collection);
  return {
    tokenIds,
    amount: parseAmount(requiredAmount(params.amount, collection), unitOf(collection, tokenIds), 'params.amount'),
  };
}

export const transfer = defineAction({
  id: 'transfer',
  aliases: ['send'],
  summary: 'Sends tokens.',
  params: {
    to: recipients.describe('Who gets them; each address gets the whole amount.'),
    ...tokenParams,
    from: sender.optional().describe('Whose tokens, if they have allowed it. Default: the signer.'),
  },
  synonyms: { quantity: 'amount' },
  build: (params, scene) =>
    planTransfer(scene, { from: params.from ?? scene.signer, to: params.to, ...tokensOf(params, scene) }),
});

export const burn = defineAction({
  id: 'burn',
  summary: 'Sends tokens to the burn address, for good.',
  params: tokenParams,
  synonyms: { quantity: 'amount' },
  build: (params, scene) => planTransfer(scene, { from: scene.signer, to: [BURN_ADDRESS], ...tokensOf(params, scene) }),
});
