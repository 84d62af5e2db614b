import type { Verb } from '../index.js';

export const verbs: Readonly<Record<string, Verb>> = {};
