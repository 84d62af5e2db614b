import type { McpServer } from '@modelcontextprotocol/server';
import type { Caller, Services } from '../core/context.js';

export function registerResources(_server: McpServer, _services: Services, _caller: Partial<Caller>): void {}
