/** Who may reach the server: by which names, and with which tokens. */
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import { invalidInput, invalidSetting } from '../../core/errors.js';
import { sha256 } from '../../core/protocol/hash.js';
import type { Settings } from '../../core/settings/index.js';
import { bearerOf, foreignHeader, isLoopback } from '../../core/signin/web/exchange.js';
import { quote } from '../../core/text/quote.js';

const SHORTEST_OUTSIDE_TOKEN = 16;

export class Access {
  /** The bind address as it stands in a URL. */
  readonly hostname: string;
  readonly #names: ReadonlySet<string>;
  readonly #tokenHashes: readonly Buffer[];

  /** Throws where the settings would leave something worth guarding open. */
  constructor(settings: Settings, host: string) {
    const { httpHosts, publicUrl, httpTokens } = settings;
    const hostname = hostnameOf(host);
    if (!hostname) throw invalidInput('--host', `${quote(host)} is not a host.`, 'Give an address such as 127.0.0.1.');
    const names = [hostname, ...httpHosts, ...(publicUrl ? [new URL(publicUrl).hostname] : [])];
    assertGuarded(settings, names);
    this.hostname = hostname;
    // Some browsers let any page reach loopback by the wildcard address.
    this.#names = new Set(names.filter((name) => !isWildcard(name)));
    this.#tokenHashes = httpTokens.map((token) => sha256(token));
  }

  /** The address that the connection came to is ours too: a probe names it, and no DNS record can stand for it. */
  foreignHeader(request: IncomingMessage): 'Host' | 'Origin' | undefined {
    const arrivedAt = (): string | undefined => hostnameOf(request.socket.localAddress?.replace(/^::ffff:/, '') ?? '');
    return foreignHeader(request, (name) => isLoopback(name) || this.#names.has(name) || name === arrivedAt());
  }

  /** Undefined where a token is needed and the request has none that is right. */
  tenantOf(request: IncomingMessage): string | undefined {
    if (this.#tokenHashes.length === 0) return 'local';
    // Hashes have one length, and all are compared, so the time taken tells nothing.
    const given = sha256(bearerOf(request) ?? '');
    const matches = this.#tokenHashes.filter((hash) => timingSafeEqual(hash, given));
    return matches.length > 0 ? `token-${sha256('tenant', given).toString('hex').slice(0, 32)}` : undefined;
  }
}

export function isWildcard(hostname: string): boolean {
  return hostname === '0.0.0.0' || hostname === '[::]';
}

function hostnameOf(host: string): string | undefined {
  const url = `http://${isIPv6(host) ? `[${host}]` : host}`;
  return /^http:\/\/(?:[\w.-]+|\[[\da-f:.]+\])$/i.test(url) && URL.canParse(url) ? new URL(url).hostname : undefined;
}

function assertGuarded({ mnemonic, privateKey, httpTokens }: Settings, names: readonly string[]): void {
  const refuse = (cause: string): Error =>
    invalidSetting(
      'BADGESMITH_HTTP_TOKENS',
      cause,
      'Set it to a long random text, such as the output of "openssl rand -hex 32", and have clients send "Authorization: Bearer <token>".',
    );
  const outside = names.find((name) => !isLoopback(name));
  const reason = mnemonic || privateKey ? 'a key is loaded' : outside && `${outside} is not loopback`;
  if (reason && httpTokens.length === 0) throw refuse(`a bearer token is needed, because ${reason}.`);
  if (outside && httpTokens.some((token) => token.length < SHORTEST_OUTSIDE_TOKEN)) {
    throw refuse(
      `a token of under ${SHORTEST_OUTSIDE_TOKEN} characters can be guessed, and ${outside} is not loopback.`,
    );
  }
}
