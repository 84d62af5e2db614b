import { escrowLives } from './escrows.js';
import { orderLives } from './orders.js';
import { saleLives } from './sales.js';
import { tokenLives } from './tokens.js';

export const LIVES = Object.entries({ ...tokenLives, ...saleLives, ...escrowLives, ...orderLives });
