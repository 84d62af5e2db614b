import { invalidInput, invalidSetting } from '../errors.js';
import type { Settings } from '../settings/index.js';
import { isLoopback } from './web/exchange.js';

const LONGEST = 2000;

/** The redirect URI that the caller or else the operator chose, unchanged, since the provider matches it exactly. */
export function chosenRedirectUri(settings: Settings, given: string | undefined): string | undefined {
  const uri = given?.trim() ?? settings.siwbbRedirectUri;
  const fault = uri === undefined ? undefined : faultOf(uri);
  if (!fault) return uri;
  const hint = 'Use an HTTPS URL, or HTTP on loopback, such as http://127.0.0.1:8976/siwbb/callback.';
  throw given === undefined
    ? invalidSetting('SIWBB_REDIRECT_URI', fault, hint)
    : invalidInput('redirectUri', fault, hint);
}

/** The server's own callback route is held to the same rule. */
export function assertOwnRedirectUri(uri: string): void {
  const fault = faultOf(uri);
  if (fault) throw invalidSetting('BADGESMITH_PUBLIC_URL', fault, 'Set it to the HTTPS address of this server.');
}

function faultOf(uri: string): string | undefined {
  if (uri.length > LONGEST || !/^https?:\/\/[^\s\\\p{Cc}]+$/iu.test(uri) || !URL.canParse(uri)) {
    return 'it is not an HTTPS URL.';
  }
  const { protocol, hostname, username, password, searchParams } = new URL(uri);
  if (protocol === 'http:' && !isLoopback(hostname)) return 'plain HTTP would show the code to the network.';
  if (username || password || uri.includes('#')) return 'it holds a user name or a #fragment.';
  const taken = ['code', 'state', 'error'].find((name) => searchParams.has(name));
  return taken && `its query holds ${taken}, which the provider adds itself.`;
}
