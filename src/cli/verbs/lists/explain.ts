import type { Verb } from '../index.js';

export const verbs: Readonly<Record<string, Verb>> = {
  explain: {
    summary: 'say in plain English what a transaction or collection does',
    load: () => import('../explain.js'),
  },
  preview: { summary: 'draw a transaction or collection as a web page', load: () => import('../preview.js') },
};
