import { BURN_ADDRESS } from '../../protocol/addresses.js';
import { definePage, example, table } from '../page.js';

const always = [{ start: '1', end: '18446744073709551615' }];
const firstToken = [{ start: '1', end: '1' }];

const rationedMint = {
  typeUrl: '/tokenization.MsgCreateCollection',
  value: {
    validTokenIds: firstToken,
    defaultBalances: { autoApproveAllIncomingTransfers: true, autoApproveSelfInitiatedOutgoingTransfers: true },
    collectionApprovals: [
      {
        approvalId: 'daily-ration',
        fromListId: 'Mint',
        toListId: 'All',
        initiatedByListId: 'All',
        transferTimes: always,
        tokenIds: firstToken,
        ownershipTimes: always,
        approvalCriteria: {
          overridesFromOutgoingApprovals: true,
          approvalAmounts: {
            overallApprovalAmount: '500',
            amountTrackerId: 'ration',
            resetTimeIntervals: { startTime: '86400000', intervalLength: '86400000' },
          },
        },
      },
    ],
  },
};

export const approvals = definePage({
  id: 'approvals',
  title: 'Approvals',
  summary: 'The rules that allow transfers: address lists, limits, prices, royalties, conditions and overrides.',
  body: `
## Three levels

A transfer has a sender, a recipient and a signer (the **initiator**). It must pass three levels:

1. An approval of the **collection**.
2. An **outgoing** approval of the sender, unless the first sets \`overridesFromOutgoingApprovals\`.
3. An **incoming** approval of the recipient, unless the first sets \`overridesToIncomingApprovals\`.

Three switches in \`defaultBalances\` spare holders from writing their own: \`autoApproveSelfInitiatedOutgoingTransfers\`, \`autoApproveSelfInitiatedIncomingTransfers\` and \`autoApproveAllIncomingTransfers\`. They are off unless set, and the defaults cannot be changed later.

Approvals only ever allow. A strict one takes nothing away from a loose one beside it.

## Address lists

\`fromListId\`, \`toListId\` and \`initiatedByListId\` each name a list.

${table(
  ['List id', 'Who is in it'],
  [
    ['`All`', 'Everyone, and Mint too'],
    ['`Mint`', 'The source of new tokens'],
    ['`!Mint`', 'Every holder'],
    ['`bb1a…:bb1b…`', 'Those addresses'],
    ['`!Mint:bb1a…`', 'Every holder but that one'],
    ['Any other word', 'A stored list, which must exist and never changes'],
  ],
)}

A sender list is either exactly \`Mint\` or without it, so \`All\` is refused there. A mint approval must override outgoing approvals.

## Limits and resets

\`approvalAmounts\` limits the amount and \`maxNumTransfers\` the number of uses. Each has four scopes: overall, for each recipient, for each sender and for each signer. Zero means no limit. A limit needs an \`amountTrackerId\`.

- A limit for each signer does not bind someone who can use a second address. Use the overall limit, or name the signers.
- A tally resets only if both \`startTime\` and \`intervalLength\` are above zero. Periods are fixed, not rolling, so twice the limit can pass around a reset.
- An amount limit counts each token id apart.
- Each approval has its own tally. The limits of two approvals add up.

Anyone can mint here, up to 500 a day between them:

${example('explain', { input: rationedMint })}

## Prices, fees and royalties

\`coinTransfers\` move coins on each use, from the signer to \`to\`. With \`overrideFromWithApproverAddress\` the approver pays: the mint escrow for a collection approval, the holder for their own. With \`overrideToWithInitiator\` the signer is paid. The signer also pays the chain 0.1% of these coins.

A price is for one use, whatever amount moves. Fix the amount with \`predeterminedBalances\`, or a buyer takes everything for one payment. With \`allowAmountScaling\`, a whole multiple of the amount costs that multiple of the price.

A royalty is \`userApprovalSettings.userRoyalties\`, in hundredths of a percent. It is taken from payments in holders' own approvals, such as listings and bids. It does not touch a mint price, nor a sale that is paid for some other way.

## Conditions

${table(
  ['Field', 'What it demands'],
  [
    ['`transferTimes`', 'The block time lies in these ranges'],
    ['`altTimeChecks`', 'It is not a closed hour, weekday, month, day of the month or week'],
    ['`mustOwnTokens`', 'A party holds tokens of some collection: a membership, or 2FA'],
    ['`merkleChallenges`', 'A claim code, or a place on an allowlist'],
    ['`votingChallenges`', 'Named voters have reached a quorum: a multisig, or a verifier'],
    ['`dynamicStoreChallenges`', 'A store that its creator edits allows the party: a blocklist, or a kill switch'],
    ['`ethSignatureChallenges`', 'A voucher from an Ethereum key'],
    ['`evmQueryChallenges`', "An EVM contract's answer. The sandbox reports such a transfer as `unknown`"],
  ],
)}

## Prioritizing and versions

The chain does not pick an approval that moves coins, fixes amounts, takes a proof or sets \`mustPrioritize\`. The transfer must name it in \`prioritizedApprovals\`, with its present \`version\`, which rises on each edit. \`build_action\` does this for you.

## Seizing, burning and soulbound tokens

An approval from holders that overrides outgoing approvals lets its signers take tokens without consent. The invariant \`noForcefulPostMintTransfers\` rules that out for good. An approval to \`${BURN_ADDRESS}\` allows burning. With no approval between holders, tokens are non-transferable (soulbound).
`,
});
