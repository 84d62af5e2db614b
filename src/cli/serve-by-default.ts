import { BadgesmithError } from '../core/errors.js';
import { createServices } from '../core/services.js';
import { readSettings } from '../core/settings/index.js';
import { serveOnStdio } from '../transports/stdio.js';

/** What a client starts. It skips the argument parser, since the client is waiting. */
export function serveByDefault(): void {
  try {
    serveOnStdio(createServices(readSettings(process.env)));
  } catch (error) {
    if (!(error instanceof BadgesmithError)) throw error;
    console.error(`Badgesmith cannot start. ${error.message} ${error.hint ?? ''}`);
    process.exitCode = 2;
    return;
  }
  if (process.stdin.isTTY) console.error('Badgesmith is serving MCP on stdio. For the verbs, run: badgesmith --help');
}
