import { html } from '../../text/html.js';
import { documentOf } from './document.js';

/**
 * The view's side of the MCP Apps protocol. The tool's answer names a resource, and the view reads the page from it
 * through its host, so the page never passes through the model.
 */
const SCRIPT = `
const main = document.querySelector('main');
const waiting = new Map();
let lastId = 0;

const post = (message) => parent.postMessage({ jsonrpc: '2.0', ...message }, '*');
const request = (method, params) =>
  new Promise((resolve, reject) => {
    waiting.set(++lastId, ({ result, error }) => (error ? reject(error) : resolve(result)));
    post({ id: lastId, method, params });
  });

function say(...lines) {
  main.replaceChildren(
    ...lines.filter(Boolean).map((line) => Object.assign(document.createElement('p'), { textContent: line })),
  );
}

function follow({ theme } = {}) {
  if (theme) document.documentElement.style.colorScheme = theme;
}

async function show({ structuredContent, content }) {
  const { data, error } = structuredContent ?? JSON.parse(content[0].text);
  if (error) return say(error.message, error.hint);
  say(data.summary, data.allows, data.url);
  if (!data.resource) return;
  const { contents } = await request('resources/read', { uri: data.resource });
  main.replaceChildren(...new DOMParser().parseFromString(contents[0].text, 'text/html').querySelector('main').children);
  // In a frame with no address of its own, a link to a fragment would load the host's page.
  for (const link of main.querySelectorAll('a')) link.removeAttribute('href');
}

const NOTIFICATIONS = new Map([
  ['ui/notifications/host-context-changed', follow],
  ['ui/notifications/tool-cancelled', () => say('The preview was cancelled.')],
  ['ui/notifications/tool-result', (result) => show(result).catch(() => main.append('The page could not be shown here.'))],
]);

addEventListener('message', ({ source, data: message }) => {
  if (source !== parent || message?.jsonrpc !== '2.0') return;
  const { id, method, params } = message;
  if (method === undefined) waiting.get(id)?.(message);
  else if (id === undefined) NOTIFICATIONS.get(method)?.(params);
  else if (method === 'ping' || method === 'ui/resource-teardown') post({ id, result: {} });
  else post({ id, error: { code: -32601, message: 'Method not found' } });
});

request('ui/initialize', {
  appInfo: { name: 'badgesmith-preview', version: '1' },
  appCapabilities: {},
  protocolVersion: '2026-01-26',
}).then(({ hostContext }) => {
  follow(hostContext);
  post({ method: 'ui/notifications/initialized' });
  new ResizeObserver(() =>
    post({ method: 'ui/notifications/size-changed', params: { height: Math.ceil(main.getBoundingClientRect().height) } }),
  ).observe(main);
});
`;

/** The page that a host with MCP Apps shows for a call of `preview`. */
export function renderView(): string {
  return documentOf('Badgesmith preview', html`<p class="soft">Preparing the preview…</p>`, SCRIPT);
}
