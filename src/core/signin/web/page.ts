import { sha256 } from '../../protocol/hash.js';
import { Html, html } from '../../text/html.js';
import type { WebReply } from './exchange.js';

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
main { max-width: 34rem; margin: 3rem auto; padding: 0 1rem }
input { display: block; box-sizing: border-box; width: 100%; margin-bottom: 1rem; padding: .5rem; font-family: monospace }
button { padding: .5rem 1rem; font: inherit }
code { overflow-wrap: anywhere }
svg { width: 16rem }
[role=note], [role=alert] { padding: .5rem 1rem; border-left: 4px solid darkorange }`;

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': `default-src 'none'; style-src 'sha256-${sha256(STYLE).toString('base64')}'; frame-ancestors 'none'; base-uri 'none'`,
  // The address holds a code. With no-referrer, though, the form's own Origin would arrive as "null".
  'referrer-policy': 'same-origin',
};

export const SANDBOX_NOTICE = html`<p role="note">This is the Badgesmith sandbox. Anyone can be any address here, and the result is good nowhere else.</p>`;

/** A page with no script and nothing from elsewhere. */
export function page(status: number, title: string, body: Html): WebReply {
  const { markup } = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
<main><h1>${title}</h1>${body}</main>
</html>`;
  return { status, headers: HEADERS, body: markup };
}
