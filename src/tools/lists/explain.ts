import { explain } from '../explain.js';
import { preview } from '../preview.js';
import { searchDocs } from '../search-docs.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [explain, preview, searchDocs];
