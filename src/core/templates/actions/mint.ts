import * as field from '../../arguments/fields.js';
import { isPredetermined } from '../../ledger/approvals.js';
import { formatBalances, formatSome, formatTokens } from '../../ledger/units.js';
import { MINT } from '../../protocol/addresses.js';
import { parseAmount } from '../../protocol/amounts.js';
import { balanceOf } from '../../protocol/balances.js';
import type { Msg } from '../../protocol/messages.js';
import {
  countPoints,
  intersectRanges,
  type Ranges,
  rangesOverlap,
  sameRanges,
  smaller,
  subtractRanges,
} from '../../protocol/ranges.js';
import type { CollectionApproval, Init, Transfer, UintRange } from '../../protocol/schema/index.js';
import { defineAction, notPossible } from '../action.js';
import { incrementsOf, lotOf, scales } from '../parts/reading.js';
import { repeated, via } from '../parts/transfers.js';
import type { Scene } from '../scene.js';
import type { Action } from '../template.js';
import { chosenIds, holdsUniqueTokens, requiredAmount, unitOf } from './token-params.js';

interface Wish {
  readonly to: readonly string[];
  readonly amount: bigint;
  /** Undefined for the next unique tokens, or where each approval is left to say. */
  readonly tokenIds: Ranges | undefined;
}

export function mintAction(naming: Pick<Action, 'id' | 'aliases' | 'summary'>): Action {
  return defineAction({
    ...naming,
    params: {
      amount: field.amount.optional().describe('How many tokens, in display units. For NFTs, default: 1.'),
      to: field.addresses
        .optional()
        .describe('Who gets them; each address gets the whole amount. Default: the signer.'),
      tokenIds: field.tokenIds.optional().describe('Such as "7" or "1-5". Default: the only token, or the next NFTs.'),
    },
    synonyms: { quantity: 'amount', count: 'amount', address: 'to' },
    signedBy: ['buyer', 'minter'],
    async build(params, scene) {
      const { collection } = scene;
      const unit = unitOf(collection, params.tokenIds);
      const to = params.to?.length ? params.to : [scene.signer];
      const amount = parseAmount(requiredAmount(params.amount, collection), unit, 'params.amount');
      const tokenIds =
        holdsUniqueTokens(collection) && !params.tokenIds ? undefined : chosenIds(params.tokenIds, collection);
      const what = tokenIds
        ? formatBalances(balanceOf(amount, tokenIds), collection)
        : `the next ${formatTokens(amount, unit)}`;
      return {
        messages: [await planMint(scene, { to, amount, tokenIds })],
        summary: `Mints ${what} to ${formatSome(to, String)}.`,
      };
    },
  });
}

export const mint = mintAction({
  id: 'mint',
  aliases: ['issue'],
  summary: 'Creates tokens, through whichever approval admits the signer; a free one if there is a choice.',
});

export async function planMint(scene: Scene, wish: Wish): Promise<Msg> {
  const approvals = await scene.approvalsFor(MINT, wish.to[0] ?? scene.signer);
  const minted = (await scene.holder('Total')).balances.flatMap(({ tokenIds }) => tokenIds);
  const unminted = subtractRanges(scene.collection.validTokenIds, minted);
  if (!wish.tokenIds && countPoints(unminted) < wish.amount * BigInt(wish.to.length)) {
    throw notPossible(
      `Collection ${scene.id} has ${countPoints(unminted) || 'no'} tokens left to mint.`,
      'Those that are minted can be bought from their holders.',
    );
  }
  const [first, ...others] = approvals
    .filter(({ tokenIds }) => !wish.tokenIds || rangesOverlap(tokenIds, wish.tokenIds))
    .flatMap((approval) => {
      const transfers = transfersVia(approval, wish, unminted);
      return transfers ? [scene.transfer(...transfers)] : [];
    });
  if (first) return scene.firstAccepted([first, ...others]);
  throw notPossible(
    `Collection ${scene.id} has no approval that mints those tokens.`,
    'explain shows how its tokens come to be.',
  );
}

function transfersVia(
  approval: CollectionApproval,
  { to, amount, tokenIds }: Wish,
  unminted: Ranges,
): Init<Transfer>[] | undefined {
  const lot = lotOf(approval);
  if (isPredetermined(approval.approvalCriteria?.predeterminedBalances) && !scales(approval)) {
    const givesWhatIsAsked =
      !tokenIds || (lot && sameRanges(lot.tokenIds, tokenIds) && !incrementsOf(approval)?.incrementTokenIdsBy);
    const size = lot?.amount ?? 1n;
    if (givesWhatIsAsked && amount % size === 0n)
      return repeated(via(approval, MINT, to), amount / size, 'params.amount');
  }
  if (tokenIds) return [via(approval, MINT, to, balanceOf(amount, tokenIds))];

  let left = intersectRanges(unminted, approval.tokenIds);
  if (countPoints(left) < amount * BigInt(to.length)) return undefined;
  return to.map((recipient) => {
    const next = firstPoints(left, amount);
    left = subtractRanges(left, next);
    return via(approval, MINT, recipient, balanceOf(1n, next));
  });
}

function firstPoints(ranges: Ranges, count: bigint): Ranges {
  const taken: UintRange[] = [];
  let wanted = count;
  for (const { start, end } of ranges) {
    const length = smaller(wanted, end - start + 1n);
    if (length > 0n) taken.push({ start, end: start + length - 1n });
    wanted -= length;
  }
  return taken;
}
