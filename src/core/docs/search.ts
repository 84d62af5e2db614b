import MiniSearch from 'minisearch';
import { PAGES } from './index.js';
import type { Page } from './page.js';

/** A page from one heading to the next. */
export interface Passage {
  readonly page: Page;
  readonly heading: string;
  readonly text: string;
}

/** Words that a question has and that say nothing of its subject. */
const FILLER = new Set(
  'a an and are be by can do does for how i in is it make me my of on or that the to what when which why with'.split(
    ' ',
  ),
);

const MAX_PASSAGES = 5;
/** About 2,000 tokens. */
const MAX_LENGTH = 8000;
/** A passage that scores below this share of the best one is noise. */
const LEAST_SHARE = 0.2;

let index: { readonly passages: readonly Passage[]; readonly engine: MiniSearch } | undefined;

/** The passages that best answer a query, best first. */
export function findPassages(query: string): Passage[] {
  index ??= buildIndex();
  const { passages, engine } = index;
  const named = `templates/${query
    .toLowerCase()
    .replace(/\btemplate\b/, '')
    .trim()
    .replace(/[\s_]+/g, '-')}`;
  const hits = engine.search(query, {
    // A template's own name finds that template, before others whose names hold it.
    boostDocument: (id: number) => (passages[id]?.page.id === named ? 3 : 1),
    boost: { title: 3, heading: 2, summary: 2 },
    prefix: (term) => term.length > 3,
    fuzzy: (term) => term.length > 4 && !/\d/.test(term) && 0.2,
  });
  const close = hits.slice(0, MAX_PASSAGES).filter(({ score }) => score >= (hits[0]?.score ?? 0) * LEAST_SHARE);
  let length = 0;
  return close
    .flatMap(({ id }) => passages[id] ?? [])
    .filter(({ text }, rank) => {
      length += text.length;
      return rank === 0 || length <= MAX_LENGTH;
    });
}

function buildIndex(): NonNullable<typeof index> {
  const passages = PAGES.flatMap(passagesOf);
  const engine = new MiniSearch({
    fields: ['title', 'summary', 'heading', 'text'],
    tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u),
    processTerm: termsOf,
  });
  engine.addAll(
    passages.map(({ page, heading, text }, id) => {
      const summary = text.startsWith('# ') ? page.summary : '';
      return { id, title: page.title, summary, heading, text };
    }),
  );
  return { passages, engine };
}

/** `dailyWithdrawLimit` is found by its name and by each of its words, and a plural by its singular. */
function termsOf(word: string): string[] {
  const terms = new Set([word, ...word.split(/(?<=[a-z])(?=[A-Z])/)].map((term) => term.toLowerCase()));
  return [...terms].filter((term) => term && !FILLER.has(term)).map((term) => term.replace(/(?<=\w{3}[^s])s$/, ''));
}

/** The first passage keeps the page's title and summary. */
function passagesOf(page: Page): Passage[] {
  const [opening, first = '', ...rest] = page.text.split(/^(?=## )/m);
  return [opening + first, ...rest].map((text) => ({
    page,
    heading: /^## (.*)$/m.exec(text)?.[1] ?? page.title,
    text: text.trim(),
  }));
}
