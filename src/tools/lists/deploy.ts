import { deploy } from '../deploy.js';
import { deployConfirm } from '../deploy-confirm.js';
import { deployStatus } from '../deploy-status.js';
import { finalizeMetadata } from '../finalize-metadata.js';
import { manageBurners } from '../manage-burners.js';
import type { Tool } from '../tool.js';

export const tools: readonly Tool[] = [deploy, deployStatus, deployConfirm, finalizeMetadata, manageBurners];
