import { siwbbSession } from '../siwbb-session.js';
import { siwbbStart } from '../siwbb-start.js';
import { siwbbVerify } from '../siwbb-verify.js';
import type { Tool } from '../tool.js';
import { verifyOwnership } from '../verify-ownership.js';

export const tools: readonly Tool[] = [siwbbStart, siwbbVerify, siwbbSession, verifyOwnership];
