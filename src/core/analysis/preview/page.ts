import type { NetworkName } from '../../protocol/networks.js';
import { formatTime } from '../../protocol/time.js';
import { type Html, type HtmlPart, html } from '../../text/html.js';
import type { Explanation, Part } from '../explain/explanation.js';
import { plural } from '../explain/phrases.js';
import { paragraphOf } from '../explain/prose.js';
import type { Report } from '../finding.js';
import {
  card,
  detailsCard,
  diagramCard,
  findingsCard,
  overviewCard,
  permissionsCard,
  pill,
  trialCard,
  verdictPill,
} from './cards.js';
import { documentOf } from './document.js';
import { icon } from './icons.js';
import type { Trial } from './trial.js';
import { Typesetter } from './typesetter.js';

/** Later messages get a paragraph each. */
const MAX_DRAWN = 20;

export interface PageContent {
  readonly explanation: Explanation;
  readonly report: Report;
  readonly trial: Trial;
  readonly network: NetworkName;
  readonly time: bigint;
}

export function renderPage(content: PageContent): string {
  const { explanation, report, trial } = content;
  const set = new Typesetter();
  const [first, ...others] = explanation.parts;
  const only = others.length === 0 ? first : undefined;
  const title = only?.title ?? `A transaction of ${plural(explanation.messages.length, 'message')}`;
  const heading = header(title, only, content, set);
  const [findings, balances] = [findingsCard(report, set), trialCard(trial, set)];
  // What stops a deployment comes before all else.
  const [alarm, results] = report.verdict === 'fail' ? [findings, [balances]] : [undefined, [balances, findings]];
  const body = only
    ? partCards(only, results, set)
    : [html`<div class="columns">${results}</div>`, messageCards(explanation.parts, set)];
  return documentOf(`${title} · Badgesmith preview`, html`${heading}${alarm}${body}${footer(set)}`);
}

function header(
  title: string,
  part: Part | undefined,
  { report, trial, network, time }: PageContent,
  set: Typesetter,
): Html {
  const stumbles = report.valid && trial.outcome === 'failure' && pill('fail', [icon('alert'), 'Fails in simulation']);
  const place = network === 'sandbox' ? 'sandbox (play money)' : network;
  return html`<header>
<p class="eyebrow">Badgesmith preview · ${place} · ${formatTime(time)}</p>
<div class="row spread"><h1>${title}</h1><a class="row" href="#findings">${verdictPill(report)}${stumbles}</a></div>
${part ? introduction(part, set) : html`<p class="lead">They succeed together or not at all.</p>`}
</header>`;
}

function introduction({ untrustedName, summary }: Part, set: Typesetter): HtmlPart {
  return [
    untrustedName && html`<p class="row">${set.text(untrustedName)}<span class="pill">untrusted name</span></p>`,
    html`<p class="lead">${set.text(summary)}</p>`,
  ];
}

function partCards(part: Part, results: readonly Html[], set: Typesetter): HtmlPart {
  const [overview, flows, permissions] = [overviewCard(part, set), diagramCard(part, set), permissionsCard(part, set)];
  const columns = (permissions || results.length > 0) && html`<div class="columns">${permissions}${results}</div>`;
  return [overview, flows, columns, detailsCard(part, set)];
}

function messageCards(parts: readonly Part[], set: Typesetter): HtmlPart {
  const drawn = parts
    .slice(0, MAX_DRAWN)
    .map((part) => [html`<header><h2>${part.title}</h2>${introduction(part, set)}</header>`, partCards(part, [], set)]);
  const rest = parts
    .slice(MAX_DRAWN)
    .map((part) => html`<li><b>${part.title}.</b> ${set.text(paragraphOf(part))}</li>`);
  return [drawn, rest.length > 0 && card('The other messages', html`<ul class="rows">${rest}</ul>`)];
}

function footer(set: Typesetter): Html {
  const addresses = set.legend().map((address) => html`<li>${address}</li>`);
  return html`${addresses.length > 0 && card('Addresses in full', html`<ul class="rows">${addresses}</ul>`)}
<footer>Shaded text in quotes is untrusted: its author wrote it, and nothing checks it.
This page signs nothing and loads nothing.</footer>`;
}
