import type { Verb } from '../index.js';

export const verbs: Readonly<Record<string, Verb>> = {
  approve: { summary: "approve spending that waits for a person's consent", load: () => import('../approve.js') },
};
