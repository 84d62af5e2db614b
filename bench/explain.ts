/** How long a collection of many approvals takes to explain, and how much the model must read of it. */
import { explainSubject } from '../src/core/analysis/explain/index.js';
import { subjectOf } from '../src/core/input/subject.js';
import { BURN_ADDRESS } from '../src/core/protocol/addresses.js';
import { balanceOf } from '../src/core/protocol/balances.js';
import { span } from '../src/core/protocol/ranges.js';
import { createContext, createServices } from '../src/core/services.js';
import { readSettings } from '../src/core/settings/index.js';
import { InMemoryStore } from '../src/core/store/memory-store.js';
import { approval, scaled } from '../src/core/templates/parts/approvals.js';
import { createCollection } from '../src/core/templates/parts/collection.js';
import { type Figure, medianMs } from './figure.js';

const APPROVALS = 1000;

export async function run(): Promise<Figure[]> {
  const context = createContext(createServices(readSettings({}), { store: new InMemoryStore() }));
  const collectionApprovals = Array.from({ length: APPROVALS }, (_, index) =>
    approval(`sale-${index}`, 'A sale.', {
      fromListId: 'Mint',
      toListId: 'All',
      approvalCriteria: {
        overridesFromOutgoingApprovals: true,
        predeterminedBalances: scaled(balanceOf(1n, span(BigInt(index + 1)))),
        coinTransfers: [{ to: BURN_ADDRESS, coins: [{ denom: 'ubadge', amount: BigInt(index + 1) }] }],
      },
    }),
  );
  const fields = { collectionApprovals, validTokenIds: span(1n, BigInt(APPROVALS)) };
  const subject = subjectOf({
    messages: [createCollection(BURN_ADDRESS, { uri: '', customData: '' }, fields)],
    attachments: {},
  });
  const { fullText } = await explainSubject(context, subject);
  return [
    {
      name: 'explain, 1,000 approvals',
      value: await medianMs(5, () => explainSubject(context, subject)),
      unit: 'ms',
      atMost: 150,
    },
    { name: 'explain, 1,000 approvals: its text', value: fullText.length, unit: 'characters', atMost: 30_000 },
  ];
}
