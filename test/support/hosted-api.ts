import { Ajv2020 } from 'ajv/dist/2020.js';
import { type Received, type Reply, serveDouble } from './http-double.js';
import { hasShared, sharedJson } from './shared.js';

const spec = hasShared ? sharedJson('reference/indexer-openapi.json') : undefined;
const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(spec ?? {}, 'api');

const matches = (template: string, path: string) => new RegExp(`^${template.replace(/\{\w+\}/g, '[^/]+')}$`).test(path);

/**
 * A double of the hosted API, with handlers by route: `'GET /collection/{id}'`. Where ../shared is present, each
 * request and each successful reply of a route in the published OpenAPI document must fit that document.
 */
export function serveHostedApi(routes: Record<string, (request: Received) => Reply | Promise<Reply>>) {
  return serveDouble(async (request) => {
    const path = request.path.replace(/^\/api\/v0/, '');
    const route = Object.keys(routes).find((name) => matches(name, `${request.method} ${path}`));
    if (!route || path === request.path) return { status: 404, body: { errorMessage: 'no such route' } };
    assertFits(request.method, path, ['requestBody'], request.body);
    const reply = await routes[route]!(request);
    if ((reply.status ?? 200) === 200) assertFits(request.method, path, ['responses', '200'], reply.body);
    return reply;
  });
}

function assertFits(method: string, path: string, part: string[], body: unknown) {
  const templates = Object.keys(spec?.paths ?? {}).filter((name) => spec.paths[name][method.toLowerCase()]);
  const template = templates.find((name) => name === path) ?? templates.find((name) => matches(name, path));
  if (!template) return;
  const pointer = ['paths', template, method.toLowerCase(), ...part, 'content', 'application/json', 'schema'];
  if (!pointer.reduce((node, key) => node?.[key], spec)) return;
  const validate = ajv.getSchema(
    `api#/${pointer.map((key) => encodeURIComponent(key.replaceAll('/', '~1'))).join('/')}`,
  )!;
  if (!validate(body))
    throw new Error(`${method} ${path} ${part[0]} breaks the OpenAPI document: ${ajv.errorsText(validate.errors)}`);
}
