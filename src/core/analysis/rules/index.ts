import { cannotReceive } from './cannot-receive.js';
import { coinsLost } from './coins-lost.js';
import { collectionIdZero } from './collection-id-zero.js';
import { conformance } from './conformance.js';
import { deletion } from './deletion.js';
import { denoms } from './denoms.js';
import { editableRules } from './editable-rules.js';
import { emptyVote } from './empty-vote.js';
import { escrowDrain } from './escrow-drain.js';
import { escrowFunding } from './escrow-funding.js';
import { expired } from './expired.js';
import { flatPrice } from './flat-price.js';
import { holderApprovals } from './holder-approvals.js';
import { ignoredFields } from './ignored-fields.js';
import { limitNeverResets } from './limit-never-resets.js';
import { limitOnHolder } from './limit-on-holder.js';
import { limitOtherExit } from './limit-other-exit.js';
import { limitSecondAddress } from './limit-second-address.js';
import { limitUnits } from './limit-units.js';
import { limitZero } from './limit-zero.js';
import { lockShadowed } from './lock-shadowed.js';
import { managerHalts } from './manager-halts.js';
import { managerLiftsLimit } from './manager-lifts-limit.js';
import { managerTakesFunds } from './manager-takes-funds.js';
import { metadataCoverage } from './metadata-coverage.js';
import { metadataPlaceholders } from './metadata-placeholders.js';
import { noWayIn } from './no-way-in.js';
import { noWayOut } from './no-way-out.js';
import { openMint } from './open-mint.js';
import { overlappingBalances } from './overlapping-balances.js';
import { payoutUnguarded } from './payout-unguarded.js';
import { references } from './references.js';
import { refusedNow } from './refused-now.js';
import { replayableClaim } from './replayable-claim.js';
import { royalties } from './royalties.js';
import type { Rule } from './rule.js';
import { seizure } from './seizure.js';
import { shadowed } from './shadowed.js';
import { trackerReset } from './tracker-reset.js';
import { unfilledCreator } from './unfilled-creator.js';
import { unlimitedMint } from './unlimited-mint.js';
import { unreachable } from './unreachable.js';
import { updateChanges } from './update-changes.js';
import { wrongBacking } from './wrong-backing.js';
import { wrongDecimals } from './wrong-decimals.js';

/** Findings of one severity come in this order. */
export const REVIEW_RULES: readonly Rule[] = [
  refusedNow,
  collectionIdZero,
  ignoredFields,
  openMint,
  flatPrice,
  unlimitedMint,
  seizure,
  holderApprovals,
  limitSecondAddress,
  limitOtherExit,
  limitOnHolder,
  limitZero,
  limitNeverResets,
  limitUnits,
  managerLiftsLimit,
  managerTakesFunds,
  editableRules,
  managerHalts,
  lockShadowed,
  wrongBacking,
  noWayOut,
  noWayIn,
  wrongDecimals,
  coinsLost,
  unfilledCreator,
  denoms,
  escrowDrain,
  payoutUnguarded,
  escrowFunding,
  royalties,
  emptyVote,
  replayableClaim,
  overlappingBalances,
  unreachable,
  expired,
  shadowed,
  cannotReceive,
  references,
  conformance,
  updateChanges,
  trackerReset,
  deletion,
];

export const METADATA_RULES: readonly Rule[] = [metadataCoverage, metadataPlaceholders];
