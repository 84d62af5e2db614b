import { realpathSync } from 'node:fs';
import type { Setting } from '../../core/settings/define.js';
import { SETTINGS, type Settings, settingText, type Variables } from '../../core/settings/index.js';
import { shellLine } from '../../core/text/shell.js';

export interface ClientSetup {
  readonly client: string;
  /** Where it goes. */
  readonly place: string;
  /** JSON to merge into that file, or a command to run. */
  readonly settings: object | string;
}

/**
 * Ready settings for each client. Both paths are absolute, because clients start servers with no shell profile,
 * where `npx` and a version manager's `node` are often not found.
 */
export function clientSetups(variables: Variables, settings: Settings): ClientSetup[] {
  const env = carriedOver(variables, settings);
  const server = { command: process.execPath, args: [realpathSync(process.argv[1] as string)], env };
  const envFlags = Object.entries(env).flatMap(([name, value]) => ['--env', `${name}=${value}`]);
  const command = ['claude', 'mcp', 'add', 'badgesmith', ...envFlags, '--', server.command, ...server.args];
  return [
    {
      client: 'Claude Desktop',
      place: 'claude_desktop_config.json (Settings > Developer > Edit Config)',
      settings: { mcpServers: { badgesmith: server } },
    },
    { client: 'Cursor', place: '~/.cursor/mcp.json', settings: { mcpServers: { badgesmith: server } } },
    { client: 'Claude Code', place: 'a terminal', settings: shellLine(command) },
    {
      client: 'VS Code',
      place: '.vscode/mcp.json',
      settings: { servers: { badgesmith: { type: 'stdio', ...server } } },
    },
  ];
}

/** The settings in force, with a blank for each that is or may hold a secret. */
function carriedOver(variables: Variables, { network, home }: Settings): Record<string, string> {
  const entries = Object.values<Setting>(SETTINGS).flatMap(({ name, secret }) => {
    const text = settingText(variables[name]);
    if (text === undefined) return [];
    const holdsCredentials = /^\w+:\/\/(?:[^/]*@|.*\?)/.test(text);
    return [[name, secret || holdsCredentials ? `<your ${name}>` : text]];
  });
  const { name } = SETTINGS.home;
  return { ...Object.fromEntries(entries), [SETTINGS.network.name]: network, ...(variables[name] && { [name]: home }) };
}
