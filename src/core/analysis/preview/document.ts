import { sha256 } from '../../protocol/hash.js';
import { Html, html } from '../../text/html.js';
import { STYLES } from './styles.js';

const allowed = (source: string): string => `'sha256-${Buffer.from(sha256(source)).toString('base64')}'`;

/** A whole page, whose policy lets it load nothing and run no script but the one given. */
export function documentOf(title: string, body: Html, script?: string): string {
  const policy = [
    "default-src 'none'",
    `style-src ${allowed(STYLES)}`,
    ...(script ? [`script-src ${allowed(script)}`] : []),
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Html(policy.join('; '))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Html(STYLES)}</style>
</head>
<body><main>${body}</main>${script && html`<script>${new Html(script)}</script>`}</body>
</html>
`.markup;
}
