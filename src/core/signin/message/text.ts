/** The text that a wallet signs, laid out as in EIP-4361. */
import type { Services } from '../../context.js';
import { invalidInput } from '../../errors.js';
import { parseAddress, toHexAddress } from '../../protocol/addresses.js';
import type { Settings } from '../../settings/index.js';
import { quote } from '../../text/quote.js';
import { isLoopback } from '../web/exchange.js';

export interface SignInMessage {
  readonly domain: string;
  /** In its bb1 form, however the text writes it. */
  readonly address: string;
  readonly nonce: string;
  readonly issuedAt: number;
  readonly expiresAt: number | undefined;
  readonly notBefore: number | undefined;
  readonly madeInSandbox: boolean;
  /** The older form ends in requirements of the signer's own choosing. */
  readonly listsAssets: boolean;
}

const LONGEST = 16_000;
const SANDBOX_RESOURCE = '- badgesmith://sandbox';

const LAYOUT = new RegExp(
  [
    '^(?:https?://)?(?<domain>[^\\s/]+)/? wants you to sign in with your \\w+ account:',
    '\\n(?<address>\\w+)\\n\\n(?:.*\\n){0,2}',
    'URI: \\S+\\nVersion: 1\\nChain ID: \\S+\\nNonce: (?<nonce>\\S+)\\nIssued At: (?<issuedAt>\\S+)',
    '(?:\\nExpiration Time: (?<expiresAt>\\S+))?(?:\\nNot Before: (?<notBefore>\\S+))?(?:\\nRequest ID: .*)?',
    '(?:\\nResources:(?<resources>(?:\\n- .*)*))?',
    '(?<assets>\\n+Asset Ownership Requirements:[^]*)?\\n?$',
  ].join(''),
);

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/i;

export function composeMessage(
  { settings, now }: Services,
  { domain, address, nonce, lifeMs }: Pick<SignInMessage, 'domain' | 'address' | 'nonce'> & { lifeMs: number },
): string {
  const signer = parseAddress(address, 'address');
  const isEthereum = /^\s*0x/i.test(address);
  const inSandbox = settings.network === 'sandbox';
  return [
    `${domain} wants you to sign in with your ${isEthereum ? 'Ethereum' : 'Cosmos'} account:`,
    isEthereum ? toHexAddress(signer) : signer,
    '',
    inSandbox ? 'This is a rehearsal in the Badgesmith sandbox.' : 'Signing proves your address and costs nothing.',
    '',
    `URI: ${isLoopback(new URL(`http://${domain}`).hostname) ? 'http' : 'https'}://${domain}`,
    'Version: 1',
    'Chain ID: 1',
    `Nonce: ${nonce}`,
    `Issued At: ${new Date(now()).toISOString()}`,
    `Expiration Time: ${new Date(now() + lifeMs).toISOString()}`,
    ...(inSandbox ? ['Resources:', SANDBOX_RESOURCE] : []),
  ].join('\n');
}

export function readMessage(text: string): SignInMessage {
  const parts = text.length <= LONGEST ? LAYOUT.exec(text)?.groups : undefined;
  if (!parts) throw invalidInput('message', faultOf(text), 'Pass the EIP-4361 text exactly as it was signed.');
  const { domain = '', address = '', nonce = '', issuedAt = '', expiresAt, notBefore, resources = '', assets } = parts;
  return {
    domain: domain.toLowerCase(),
    address: parseAddress(address, 'message'),
    nonce,
    issuedAt: readTime(issuedAt),
    expiresAt: expiresAt === undefined ? undefined : readTime(expiresAt),
    notBefore: notBefore === undefined ? undefined : readTime(notBefore),
    madeInSandbox: resources.split('\n').includes(SANDBOX_RESOURCE),
    listsAssets: assets !== undefined,
  };
}

/** The host, with its port, that a message must name: the given one, or that of the app's own address. */
export function expectedDomain(settings: Settings, given: string | undefined): string {
  const site = given?.trim() ?? settings.siwbbRedirectUri ?? settings.publicUrl;
  const url = site?.includes('://') ? site : `https://${site}`;
  if (site && URL.canParse(url) && new URL(url).host) return new URL(url).host;
  const cause = site ? `${quote(site)} is not a host name.` : 'without it, a message signed for any site would pass.';
  throw invalidInput('domain', cause, "Give your app's host, such as app.example.com.");
}

function faultOf(text: string): string {
  if (text.length > LONGEST) return `it is longer than ${LONGEST} characters.`;
  if (text.includes('\r')) return 'it has Windows line ends, and a sign-in message has LF alone.';
  return 'it is not a sign-in message with a domain, an address, URI, Version, Chain ID, Nonce and Issued At.';
}

function readTime(text: string): number {
  const time = RFC_3339.test(text) ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw invalidInput('message', `${quote(text)} is not a time.`, 'Times are written as 2030-01-31T09:00:00Z.');
}
