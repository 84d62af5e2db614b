import { deploy } from '../deploy.js';
import { deployStatus } from '../deploy-status.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [deploy, deployStatus];
