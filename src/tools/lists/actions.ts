import { buildAction } from '../build-action.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [buildAction];
