import { invalidSetting } from '../errors.js';
import { parseCount } from '../protocol/amounts.js';
import { quote } from '../text/quote.js';
import { asList, asUrl, setting } from './define.js';
import { absolutePath } from './general.js';

/** A list, so that the password is struck from logs on its own too, as typed and as sent. */
type StoreAddress = readonly [url: string, ...passwords: string[]];

function asStoreAddress(text: string | undefined, name: string): StoreAddress | undefined {
  if (text === undefined) return undefined;
  try {
    const { protocol, hostname, pathname, password, search, hash } = new URL(text);
    const isRedis = /^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname) && !search && !hash;
    if (isRedis) return [text, password, decodeURIComponent(password)];
  } catch {
    // The parser's own message would quote the password.
  }
  throw invalidSetting(
    name,
    'it is not a Redis URL.',
    'Write redis://[user:password@]host[:port][/database], or rediss:// for TLS, and percent-encode the password. Unset it to use files.',
  );
}

function asHostnames(text: string | undefined, name: string): readonly string[] {
  return asList(text).map((host) => {
    const url = host.includes('://') ? host : `http://${host}`;
    if (URL.canParse(url) && !host.includes('*')) return new URL(url).hostname;
    throw invalidSetting(name, `${quote(host)} is not a host name.`, 'Write each in full, such as mcp.example.com.');
  });
}

/** Paths may hold spaces, so only commas and semicolons part them. */
function asFolders(text: string | undefined): readonly string[] {
  const folders = text?.split(/[,;\n]/).map((folder) => folder.trim()) ?? [];
  return folders.filter(Boolean).map(absolutePath);
}

function asLimit(fallback: number): (text: string | undefined, name: string) => number {
  return (text, name) => (text === undefined ? fallback : Number(parseCount(text, name)));
}

export const HTTP_SETTINGS = {
  httpTokens: setting({
    name: 'BADGESMITH_HTTP_TOKENS',
    title: 'Bearer tokens',
    description:
      'For /mcp and /sse, separated by commas. Each token has its own drafts, deployments and sign-ins. Needed when a key is loaded or the server can be reached from other machines.',
    secret: true,
    read: asList,
  }),
  publicUrl: setting({
    name: 'BADGESMITH_PUBLIC_URL',
    title: 'Public address',
    description:
      'Where browsers reach the HTTP server, such as https://mcp.example.com. Sign-in links lead there. Default: the address that it listens on.',
    read: asUrl,
  }),
  httpHosts: setting({
    name: 'BADGESMITH_HTTP_HOSTS',
    title: 'Host names',
    description:
      'Names that the Host and Origin headers may hold, separated by commas. Loopback and the public address are always allowed.',
    read: asHostnames,
  }),
  httpFolders: setting({
    name: 'BADGESMITH_HTTP_FOLDERS',
    title: 'Readable folders',
    description: 'Folders whose files a tool may read when it is called over HTTP, separated by commas. Default: none.',
    read: asFolders,
  }),
  httpRateLimit: setting({
    name: 'BADGESMITH_HTTP_RATE_LIMIT',
    title: 'Requests a minute',
    description: 'How many requests one token may make of one server in a minute. Default: 120000.',
    read: asLimit(120_000),
  }),
  httpMaxBodyBytes: setting({
    name: 'BADGESMITH_HTTP_MAX_BODY_BYTES',
    title: 'Largest request',
    description: 'The size limit of a request body, in bytes. Default: 4194304 (4 MiB).',
    read: asLimit(4 * 1024 * 1024),
  }),
  httpMaxSessions: setting({
    name: 'BADGESMITH_HTTP_MAX_SESSIONS',
    title: 'Sessions a token',
    description: 'How many MCP sessions one token may hold on one server. Default: 500.',
    read: asLimit(500),
  }),
  storeAddress: setting({
    name: 'BADGESMITH_STORE',
    title: 'Shared store',
    description: 'redis://… or rediss://…, to share all state between replicas. Default: files in the data folder.',
    secret: true,
    read: asStoreAddress,
  }),
};
