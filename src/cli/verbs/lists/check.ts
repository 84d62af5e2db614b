import type { Verb } from '../index.js';

export const verbs: Readonly<Record<string, Verb>> = {
  check: { summary: 'find what the chain would refuse, and what is dangerous', load: () => import('../check.js') },
};
