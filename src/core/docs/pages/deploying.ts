import { definePage, example, table } from '../page.js';

const SIGNERS = [
  ['`key`', 'The configured key, inside the spending limits of the operator. The default'],
  ['`browser`', "The user's wallet, on a page that they open"],
  ['`burner`', 'A throwaway key, for one new collection. It needs `manager`'],
  ['`keyring`', 'A key of `bitbadgeschaind`'],
  ['`payload`', 'Any outside tool. Give its transaction hash to `deploy_confirm`'],
];

export const deploying = definePage({
  id: 'deploying',
  title: 'Deploying',
  summary: 'How deploy signs and sends a draft once: with a key, a browser wallet, a burner, a keyring or a payload.',
  body: `
## Send a draft

${example('build', { template: 'address-list', params: { name: 'Vendors' } })}

${example('deploy', { input: '<draft>', dryRun: true })}

${example('deploy', { input: '<draft>' })}

Read \`status\`. \`Completed\` is in a block. For \`Pending\` or \`InProgress\`, do what \`next\` says and call \`deploy_status\`. \`Failed\` comes with an \`error\`.

The same draft is sent only once, so a retry is safe. To do the same thing twice, give a new \`idempotencyKey\`. A critical finding stops it until the user accepts it: pass its code in \`acknowledge\`.

## Who signs

${table(['signer', 'Who holds the key'], SIGNERS)}
`,
});
