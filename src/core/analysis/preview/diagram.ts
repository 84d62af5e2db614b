import { type Html, html } from '../../text/html.js';
import type { Flow, FlowKind, Party } from '../explain/explanation.js';
import { capital } from '../explain/phrases.js';
import { icon } from './icons.js';
import type { Typesetter } from './typesetter.js';

const VERBS: Readonly<Record<FlowKind, string>> = {
  mint: 'Mint',
  deposit: 'Deposit',
  withdraw: 'Withdraw',
  move: 'Send',
  wrap: 'Wrap',
  unwrap: 'Unwrap',
  burn: 'Burn',
  seize: 'Seize',
  pay: 'Pay',
};

/** One arrow a row. It is laid out by the browser, so that any text wraps and any width works. */
export function diagram(flows: readonly Flow[], set: Typesetter): Html {
  return html`<ul aria-label="Diagram of transfers">${flows.map((flow) => row(flow, set))}</ul>`;
}

function row(flow: Flow, set: Typesetter): Html {
  const { kind, signer, what, terms, dead } = flow;
  const [from, to] = endsOf(flow).map((end) => box(end, set));
  const tags = terms
    .filter(({ brief, passesTo }) => brief && !passesTo)
    .map(({ kind, brief = '' }) => html`<li class="${kind === 'note' && 'amber'}">${set.text(brief)}</li>`);
  return html`<li class="flow ${kind}${dead && ' dead'}">
${from}
<div class="arrow">
<p><b>${VERBS[kind]}</b> ${set.text(what)} <span class="soft">· signed by ${set.text(signer.name)}</span></p>
<div class="shaft"></div>
<ul class="tags">${tags}</ul>
</div>
${to}
</li>`;
}

interface End extends Party {
  readonly note?: string;
}

/** In a deposit or a withdrawal, readers follow the coins, which run between the signer and the reserve. */
function endsOf({ kind, from, to, signer, terms }: Flow): [End, End] {
  if (kind === 'deposit') return [signer, { ...from, note: `for ${to.name}` }];
  if (kind !== 'withdraw') return [from, to];
  return [{ ...to, note: `share of ${from.name}` }, terms.find(({ passesTo }) => passesTo)?.passesTo ?? signer];
}

function box({ kind, name, note }: End, set: Typesetter): Html {
  const small = note && html`<p class="soft">${set.text(note)}</p>`;
  return html`<div class="party">${icon(kind)}<div><b>${set.text(capital(name))}</b>${small}</div></div>`;
}
