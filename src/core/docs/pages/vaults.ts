import { definePage, example, table } from '../page.js';

export const vaults = definePage({
  id: 'vaults',
  title: 'Agent vaults',
  summary: 'Give an agent a USDC budget with a daily spending limit: set it up, deposit, withdraw and pay.',
  body: `
## How a vault works

A vault is a collection backed by a coin. A deposit turns coins into tokens, and a withdrawal turns them back. The limits are approvals, so the chain enforces them whatever the agent is told.

## Set one up

${example('build', { template: 'vault', params: { backingCoin: 'USDC', name: 'Agent budget', dailyWithdrawLimit: '100' } })}

${example('deploy', { input: '<draft>' })}

The rules can never be changed, so decide these first:

${table(
  ['Parameter', 'Why'],
  [
    ['`agent`', 'The only address that can withdraw'],
    ['`owner`', 'Can pause the vault and take everything back. With no owner, a lost agent key loses the funds'],
    ['`payees`', 'The only addresses that can be paid. Without it, withdrawn coins can go anywhere'],
    ['`require2fa`, `twoFactorAbove`', 'Larger sums need a short-lived token that a person issues'],
  ],
)}

## Deposit

In the sandbox, get play money first.

${example('sandbox', { action: 'fund', amount: '500', coin: 'USDC' })}

${example('vault_deposit', { collectionId: '<collectionId>', amount: '500', idempotencyKey: 'first-deposit' })}

## Withdraw and pay

See what is left today, then withdraw. Add \`to\` to pay someone in the same transaction, or \`dryRun\` to try it.

${example('vault_balance', { collectionId: '<collectionId>' })}

${example('vault_withdraw', { collectionId: '<collectionId>', amount: '12.5', idempotencyKey: 'invoice-1042' })}

Give each payment an \`idempotencyKey\` of its own. If an answer is lost or says \`pending\`, repeat the call with the **same** key: it cannot pay twice. A new key is a new payment.

## A second fence

The operator can set \`BADGESMITH_SPEND_LIMIT\` and \`BADGESMITH_PAYEES\`. Badgesmith then refuses to sign past them, whatever the vault allows. No tool changes them.

## The agent's prompt

The resource \`badgesmith://collections/<collectionId>\` has a deployed vault's rules, and a prompt ready for its agent.
`,
});
