import type { McpServer } from '@modelcontextprotocol/server';
import type { Caller, Services } from '../core/context.js';

/** This runs at every start and on every HTTP request, so nothing is loaded until a client asks for it. */
export function registerResources({ server }: McpServer, services: Services, caller: Partial<Caller>): void {
  const resources = () => import('./resources.js');
  const prompts = () => import('./prompts.js');
  server.registerCapabilities({ resources: {}, prompts: {} });
  server.setRequestHandler('resources/list', async () => (await resources()).listResources());
  server.setRequestHandler('resources/templates/list', async () => (await resources()).listTemplates());
  server.setRequestHandler('resources/read', async ({ params }) =>
    (await resources()).readResource(params.uri, services, caller),
  );
  server.setRequestHandler('prompts/list', async () => (await prompts()).listPrompts());
  server.setRequestHandler('prompts/get', async ({ params }) =>
    (await prompts()).getPrompt(params.name, params.arguments),
  );
}
