import { describe } from 'vitest';
import { sandboxActor } from '../signing/orders.js';
import { chainContract } from './contract.js';

describe('the sandbox keeps the contract of a chain', () => chainContract(sandboxActor));
