import { addressFromBytes } from '../../protocol/addresses.js';
import { definePage, example, table } from '../page.js';

const payer = addressFromBytes(new Uint8Array(20).fill(1));
const payee = addressFromBytes(new Uint8Array(20).fill(2));

const payment = {
  typeUrl: '/cosmos.bank.v1beta1.MsgSend',
  value: { fromAddress: payer, toAddress: payee, amount: [{ denom: 'ubadge', amount: '600' }] },
};

const scenario = {
  fund: { [payer]: [{ denom: 'ubadge', amount: '1000' }] },
  steps: [
    { at: '1900000000000', messages: [payment] },
    { after: '1d', messages: [payment] },
  ],
};

export const scenarios = definePage({
  id: 'scenarios',
  title: 'Scenarios',
  summary: 'The format that simulate runs: several transactions, by any signers, at any times, on a throwaway ledger.',
  body: `
## Simulate one transaction

Given an \`input\`, \`simulate\` tries it on the network's present state and changes nothing. The answer has \`success\` and each address's \`netChanges\`.

${example('build', { template: 'vault', params: { dailyWithdrawLimit: '100' } })}

${example('simulate', { input: '<draft>' })}

## The scenario format

A scenario can ask "what if": a stranger tries, a day passes, someone claims twice.

${table(
  ['Field', 'Meaning'],
  [
    [
      '`from`',
      '`"network"` starts from the configured network. Without it the ledger is empty, and the first collection is 1',
    ],
    ['`fund`', 'Coins that addresses start with, by denom and in base units'],
    [
      '`steps[].messages`',
      'One transaction, all or nothing. It counts as signed by whoever its messages name, and pays no gas',
    ],
    ['`steps[].at`', 'The block time, in Unix milliseconds'],
    ['`steps[].after`', 'Or the time since the step before, such as "1d"'],
  ],
)}

Here the first payment succeeds and the second fails for lack of funds:

${example('simulate', { scenario })}

## Read the answer

Each step's \`outcome\` is \`success\`, \`failure\` or \`unknown\`. A failure has the chain's code and the reason, and the later steps still run. \`unknown\` means that the result cannot be decided offline, as with an EVM query. \`final\` lists every holding at the end.

## Witnesses

A critical finding of \`check\` can carry a \`witness\`: a scenario, or the id of one, whose last step is the harm. Pass it to \`simulate\` as the \`scenario\` to watch it happen.
`,
});
