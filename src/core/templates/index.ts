import { BadgesmithError } from '../errors.js';
import { quote } from '../text/quote.js';
import { suggest } from '../text/suggest.js';
import type { Template } from './template.js';
import { vault } from './vault/index.js';

export const TEMPLATES: readonly Template[] = [vault];

export function findTemplate(name: string): Template {
  const wanted = name
    .trim()
    .toLowerCase()
    .replace(/[_\s]+/g, '-');
  const template = TEMPLATES.find(({ id, aliases }) => id === wanted || aliases?.includes(wanted));
  if (template) return template;
  const hint = suggest(
    wanted,
    TEMPLATES.map(({ id }) => id),
  );
  throw new BadgesmithError('unknown_template', `template: there is no template ${quote(name)}.`, {
    path: 'template',
    hint,
  });
}
