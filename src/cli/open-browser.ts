import { spawn } from 'node:child_process';

const OPENERS: Readonly<Partial<Record<NodeJS.Platform, readonly string[]>>> = {
  darwin: ['open'],
  // `start` would need a shell, which reads the & of a query string.
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Shows a page in the program that BROWSER names, or in the system's own. Print the link too: this may do nothing. */
export function openBrowser(url: string): void {
  const chosen = process.env.BROWSER;
  if (chosen === 'none') return;
  const [program = 'xdg-open', ...args] = chosen ? [chosen] : (OPENERS[process.platform] ?? []);
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
