import { check } from '../check.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [check];
