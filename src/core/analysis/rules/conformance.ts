/** Whether a collection has the shape of each standard that it claims. The templates know the shapes. */
import { TEMPLATES } from '../../templates/index.js';
import { quote } from '../../text/quote.js';
import { collectionRule } from './rule.js';

const FAULTS_NAMED = 4;

export const conformance = collectionRule(['standard_not_met', 'standard_misspelt'], function* (design) {
  const { collection } = design;
  const path = design.pathOf('standards');
  for (const template of design.whole ? TEMPLATES : []) {
    const tag = template.tags?.find((name) => collection.standards.includes(name));
    const faults = tag === undefined ? [] : (template.conformance?.(collection) ?? []);
    if (faults.length === 0) continue;
    const more = faults.length > FAULTS_NAMED ? ` There are ${faults.length - FAULTS_NAMED} more faults.` : '';
    yield {
      code: 'standard_not_met',
      severity: 'warning',
      path,
      message: `It claims the standard "${tag}", but will not be recognised as one. ${faults.slice(0, FAULTS_NAMED).join(' ')}${more}`,
      fix: `Build it with the ${template.id} template, or drop the claim.`,
    };
  }
  const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]|s$/g, '');
  const tags = TEMPLATES.flatMap((template) => template.tags ?? []);
  for (const [index, claimed] of collection.standards.entries()) {
    const meant = tags.includes(claimed) ? undefined : tags.find((tag) => fold(tag) === fold(claimed));
    if (!meant || collection.standards.includes(meant)) continue;
    const message = `Standards are matched letter for letter, so ${quote(claimed)} claims nothing.`;
    yield {
      code: 'standard_misspelt',
      severity: 'warning',
      path: design.pathOf('standards', `[${index}]`),
      message,
      fix: `Write "${meant}".`,
    };
  }
});
