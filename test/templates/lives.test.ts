import { describe, it } from 'vitest';
import { LIVES } from './lives/index.js';
import { sandboxWorld } from './world.js';

describe('in the sandbox', () => {
  for (const [story, live] of LIVES) it(story, async () => live(await sandboxWorld()));
});
