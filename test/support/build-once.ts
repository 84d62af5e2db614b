import { buildExecutable } from '../../scripts/bundler.js';

/** Tests that start the executable must see the present source. */
export const setup = buildExecutable;
