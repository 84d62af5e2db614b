import { explain } from '../explain.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [explain];
