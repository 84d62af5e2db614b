import type { Verb } from '../index.js';

export const verbs: Readonly<Record<string, Verb>> = {
  deploy: { summary: 'sign and send a transaction, once', load: () => import('../deploy.js') },
  burner: { summary: 'list, resume, sweep and forget throwaway keys', load: () => import('../burner.js') },
};
