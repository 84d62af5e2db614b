import { definePage, example, table } from '../page.js';

const misspelt = { typeUrl: '/tokenization.MsgCreateCollection', value: { validTokenIDs: [], standard: ['NFTs'] } };

export const errors = definePage({
  id: 'errors',
  title: 'Diagnosing errors',
  summary:
    "Why a call, a transaction or a transfer failed: Badgesmith's error codes and the chain's, with the fix for each.",
  body: `
## Where to start

An error has a \`code\`, a \`message\`, and usually a \`hint\` and the \`path\` of the field at fault. If a transaction is refused, \`check\` it: that lists every fault in the messages at once. If it is valid, \`simulate\` it: that names the rule that stopped it.

${example('check', { input: misspelt })}

\`ok: true\` only says that a call ran. Read \`valid\` and \`verdict\` after \`check\`, \`success\` after \`simulate\`, and \`status\` after a payment.

## A transfer is refused (code 71, approvals not satisfied)

${table(
  ["The chain's words", 'Cause', 'Fix'],
  [
    ['`dropped by prioritization filter`', 'The approval must be named in the transfer', 'Use `build_action`'],
    [
      '`addresses do not match`',
      'The sender, recipient or signer is not in its list',
      '`explain` the collection to see who may',
    ],
    ['`transfer time not in range`', 'Too early or too late', '`explain` gives the dates'],
    ['`no balances to check`', 'Other token ids or ownership times than it covers', 'Send what it covers'],
    ['`no balances found for approval`', 'The amount limit is used up', 'Wait for the reset'],
    ['`partial success`', 'More than the limit has left', 'Send less; `vault_balance` says how much'],
    ['`exceeded max transfers`', 'No uses are left', 'Wait for the reset, if it has one'],
    ['`no splitting`, `amount scaling`', 'Not the amount that the approval fixes', 'Use `build_action`'],
    ['`balance to complete transfer`', 'The payer or the escrow lacks coins', 'Fund it, with 0.1% more for the fee'],
    [
      '`allowed denoms list`',
      'The price is in a symbol or a coin that is not allowed',
      'The approval needs a real denom',
    ],
    ['`invalid code`, `does not satisfy whitelist`', 'The proof is wrong or spent', 'Use an unused code'],
    ['`MustOwnTokens`', 'A required token is missing or has expired', 'Get it first; a 2FA token lasts minutes'],
    ['`VotingChallenges`', 'No quorum yet, or its delay still runs', 'Vote, then wait'],
    ['`incoming approvals not satisfied`', 'The recipient does not accept it', 'The recipient must approve, or sign'],
    ['`outgoing approvals not satisfied`', "The sender's own rules stop it", '`explain` shows the default ones'],
  ],
)}

## Other codes of the tokenization module

${table(
  ['Code', 'Cause', 'Fix'],
  [
    ['4', 'No such collection', 'Check the id and the network'],
    ['5', 'A permission forbids the change', 'None, while the lock holds'],
    ['14', 'The signer is not the manager', 'Sign as the manager'],
    ['67', 'The collection is archived', 'The manager must unarchive it'],
    ['73', 'No such address list, often a mistyped address', 'Copy the address again'],
    ['98', 'A sender list mixes Mint with holders', 'Write `Mint` or `!Mint`'],
    ['112', 'An update carries invariants', 'Leave them out'],
    ['1504', 'An update loosens a permanent permission', 'Keep every entry that is there'],
    [
      '1507, 1513, 1514, 1545',
      'A range runs backwards, overlaps, starts at 0 or is too large',
      'Use 1 ≤ start ≤ end < 2^64',
    ],
    ['1525', 'The sender has too few tokens', 'Check `get_balance`'],
    ['1526', 'An invalid address', 'Use lower-case `bb1…`'],
    ['1527', 'An invalid message', '`check` names the field'],
    ['1533', 'Token ids do not run from 1 without gaps', 'Use one range from 1'],
    ['1551', 'The approval was edited since the transfer was built', 'Read the new terms, and build it again'],
  ],
)}

## Codes of the sdk module: gas, fees and signatures

${table(
  ['Code', 'Cause', 'Fix'],
  [
    ['2', 'The transaction does not decode', '`check` names the field'],
    ['4', 'A bad signature, or another chain id', 'Check the key and the network'],
    ['5', 'Insufficient funds', 'Fund the signer'],
    ['9', 'The account does not exist yet', 'Send it some BADGE'],
    ['11', 'Out of gas', 'Leave the gas to be estimated'],
    ['13', 'The fee is too low', 'Leave the fee to be estimated'],
    [
      '32',
      'Sequence mismatch: the account sent something else meanwhile',
      'Repeat the call with the same `idempotencyKey`',
    ],
  ],
)}

## Codes of Badgesmith

${table(
  ['Code', 'What to do'],
  [
    ['`invalid_input`, `invalid_address`, `unknown_token`', 'Mend the field that `path` names, as `hint` says'],
    ['`not_found`', 'Check the id. The sandbox knows nothing of mainnet, and a draft belongs to whoever built it'],
    ['`read_only`, `tool_disabled`, `invalid_setting`', "These are the operator's settings. Ask the operator"],
    [
      '`over_spend_limit`, `payee_not_allowed`, `no_spend_limit`',
      "The operator's spending guard stopped it. Ask the operator; do not split the payment",
    ],
    ['`insufficient_funds`, `insufficient_gas`', 'Fund the account. Gas is paid in BADGE'],
    ['`idempotency_conflict`', 'That key was used for another payment. Use a new key only if this is a new payment'],
    ['`no_key`', 'No key is configured. Deploy with another signer, or ask the operator'],
    ['`not_in_sandbox`', 'It needs a hosted service, and so a real network'],
    ['`node_unreachable`, `network_error`, `rate_limited`, `busy`', 'Wait, then repeat the same call'],
    ['`internal_error`', 'A bug. Report its event id'],
  ],
)}

## A timeout, or pending

Pending is not failed: the transaction may still land. Repeat the call with the same \`idempotencyKey\`, or ask \`deploy_status\`. Never retry a payment under a new key.
`,
});
