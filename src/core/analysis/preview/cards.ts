/** The blocks of the page. */
import { type Html, type HtmlPart, html } from '../../text/html.js';
import type { Part, Point, Power } from '../explain/explanation.js';
import { addressName, capital, plural } from '../explain/phrases.js';
import type { Finding, Report } from '../finding.js';
import { diagram } from './diagram.js';
import { icon } from './icons.js';
import type { Trial } from './trial.js';
import type { Typesetter } from './typesetter.js';

const MAX_FINDINGS = 50;
const SEVERITIES: readonly Finding['severity'][] = ['error', 'critical', 'warning', 'info'];

export function card(title: string, content: HtmlPart, aside?: HtmlPart): Html {
  return html`<section class="card"><div class="row spread"><h2>${title}</h2>${aside}</div>${content}</section>`;
}

export function pill(tone: string, content: HtmlPart): Html {
  return html`<span class="pill ${tone}">${content}</span>`;
}

export function verdictPill({ valid, verdict, findings }: Report): Html {
  const count = (severity: Finding['severity']): number => findings.filter((one) => one.severity === severity).length;
  const words = {
    pass: 'Passes the check',
    warn: plural(count('warning'), 'warning'),
    fail: valid ? plural(count('critical'), 'critical finding') : 'The chain would refuse this',
  };
  return pill(verdict, [icon(verdict === 'pass' ? 'tick' : 'alert'), words[verdict]]);
}

export function overviewCard({ overview }: Part, set: Typesetter): HtmlPart {
  const rows = overview?.map(({ question, statements }) =>
    entry(
      question,
      statements.map((statement) => html`<li>${set.text(statement)}</li>`),
    ),
  );
  return rows && html`<section class="card" aria-label="Summary"><dl>${rows}</dl></section>`;
}

function entry(term: string, items: readonly Html[]): Html {
  return html`<div class="entry"><dt>${term}</dt><dd><ul class="points">${items}</ul></dd></div>`;
}

export function diagramCard({ flows, rulesLeftOut }: Part, set: Typesetter): HtmlPart {
  if (!flows) return false;
  return card(rulesLeftOut === undefined ? 'What moves' : 'Who can send what to whom', [
    flows.length > 0 ? diagram(flows, set) : html`<p class="soft">No rule allows any transfer.</p>`,
    Boolean(rulesLeftOut) && html`<p class="soft">Not drawn: ${plural(rulesLeftOut ?? 0, 'more rule')}.</p>`,
  ]);
}

const STATES: Readonly<Record<Power['state'], string>> = {
  locked: 'Locked for good',
  partly: 'Partly locked',
  open: 'Allowed',
  guaranteed: 'Always allowed',
};

export function permissionsCard({ powers, manager }: Part, set: Typesetter): HtmlPart {
  if (!powers) return false;
  const locked = powers.filter(({ state }) => state === 'locked');
  const labels = locked.map(({ label, action }) => html`<li title="Nobody can ever ${action}">${label}</li>`);
  const rows = [
    powers.filter(({ state }) => state !== 'locked').map((power) => openPower(power, set)),
    locked.length > 0 &&
      html`<li><div class="split"><span>Out of anyone's reach</span>${statePill('locked')}</div><ul class="tags start">${labels}</ul></li>`,
  ];
  const holder = manager ? set.text(`manager: ${addressName(manager)}`) : manager === '' && 'there is no manager';
  return card('Permissions', html`<ul class="rows">${rows}</ul>`, html`<span class="soft">${holder}</span>`);
}

function statePill(state: Power['state']): Html {
  return pill(state, [icon(state === 'locked' ? 'locked' : 'open'), STATES[state]]);
}

function openPower({ action, state, details }: Power, set: Typesetter): Html {
  const notes = details.map((detail) => html`<p class="soft">${set.text(detail)}</p>`);
  return html`<li><div class="split"><span>${capital(action)}</span>${statePill(state)}</div>${notes}</li>`;
}

export function findingsCard({ findings }: Report, set: Typesetter): Html {
  const gravestFirst = SEVERITIES.flatMap((severity) => findings.filter((one) => one.severity === severity));
  const rest = findings.length - MAX_FINDINGS;
  const content = [
    findings.length === 0 && html`<p class="soft">The check found nothing.</p>`,
    gravestFirst.slice(0, MAX_FINDINGS).map((one) => finding(one, set)),
    rest > 0 && html`<p class="soft">Not shown: ${plural(rest, 'more finding')}. Run check to see them.</p>`,
  ];
  return html`<div id="findings">${card('Findings', content)}</div>`;
}

function finding({ severity, code, message, fix, path, witness }: Finding, set: Typesetter): Html {
  return html`<div class="finding ${severity}">
<div class="row">${pill(severity, capital(severity))}<code>${code}</code>${witness && html`<span class="soft">shown in a sandbox run</span>`}</div>
<p>${set.text(message)}</p>
${fix && html`<p class="soft"><b>Fix:</b> ${set.text(fix)}</p>`}
${path && severity !== 'info' && html`<p class="soft"><code>${set.text(path)}</code></p>`}
</div>`;
}

const OUTCOMES = { success: 'Succeeds', failure: 'Fails', unknown: 'Unknown', skipped: 'Not run' };

export function trialCard({ outcome, note, changes }: Trial, set: Typesetter): Html {
  const rows = changes.map(({ holder, change }) => {
    const tone = change.startsWith('+') ? 'green' : 'red';
    return html`<li class="split"><span>${set.text(holder)}</span><span class="change ${tone}">${set.text(change)}</span></li>`;
  });
  return card(
    'Simulated balance changes',
    [rows.length > 0 && html`<ul class="rows">${rows}</ul>`, html`<p class="soft">${set.text(note)}</p>`],
    pill(outcome, OUTCOMES[outcome]),
  );
}

/** Whatever the other cards do not lay out in their own way. */
export function detailsCard({ sections }: Part, set: Typesetter): HtmlPart {
  const rows = sections
    .filter(({ restatesPowers }) => !restatesPowers)
    .map(({ title, points }) =>
      entry(
        title,
        points.map((one) => point(one, set)),
      ),
    );
  return rows.length > 0 && card('In full', html`<dl>${rows}</dl>`);
}

function point({ label, text, details = [] }: Point, set: Typesetter): Html {
  const items = details.map((detail) => html`<li>${set.text(detail)}</li>`);
  return html`<li>${label && html`<b>${label}:</b> `}${set.text(text)}${items.length > 0 && html`<ul>${items}</ul>`}</li>`;
}
