import { type JsonSchema, jsonSchemaOf, typesOf } from '../../src/core/arguments/json-schema.js';
import { OPERATIONS } from '../../src/core/editing/operations/index.js';
import type { Setting } from '../../src/core/settings/define.js';
import { DEFAULT_TOOLSETS, TOOLSETS } from '../../src/core/settings/general.js';
import { SETTINGS } from '../../src/core/settings/index.js';
import { TOOLS } from '../../src/tools/registry.js';
import type { Tool } from '../../src/tools/tool.js';

const NOTICE = '<!-- Made by `npm run generate`. Edit the source, not this page. -->';
const EFFECTS = { read: 'Read-only', write: 'Writes, off the chain', destructive: 'Can sign, spend or erase' };

const code = (text: string): string => `\`${text}\``;

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

const page = (...blocks: string[]): string => `${[NOTICE, ...blocks].join('\n\n')}\n`;

export function settingsPage(): string {
  const rows = Object.values<Setting>(SETTINGS).map(({ name, description, secret }) => [
    code(name),
    `${description}${secret ? ' **Secret.**' : ''}`,
  ]);
  return page(
    '# Settings',
    "Settings are environment variables, and none is required. A flag such as `--network` wins over its variable. A value that cannot be read stops the server, with the reason on stderr; `badgesmith doctor` lists every such fault. An empty value, or an installer's unfilled placeholder, counts as unset. Secrets are struck from every answer and log.",
    table(['Variable', 'Meaning'], rows),
  );
}

export function toolsPage(): string {
  const toolsets = TOOLSETS.flatMap((toolset) => [
    `## Toolset ${code(toolset)}${(DEFAULT_TOOLSETS as readonly string[]).includes(toolset) ? '' : ' (off by default)'}`,
    ...TOOLS.filter((tool) => tool.toolset === toolset).flatMap(toolSection),
  ]);
  return page(
    '# Tools',
    'Every tool answers `{ok, network, data, warnings, error}`, as text and as structured content. `ok` says that the call ran: a failed check or simulation is told in `data`. An error is `{code, message, hint?, path?}`, and comes as text alone. An answer over 60,000 bytes is shortened or paged, and a warning says what was left out.',
    'Read-only tools are the ones that `BADGESMITH_READ_ONLY` keeps. They may store a draft or a witness under the hash of its content, and nothing else.',
    ...toolsets,
    '## Operations of `edit_draft`',
    table(
      ['Operation', 'What it does', 'Example'],
      OPERATIONS.map(({ op, summary, example }) => [code(op), summary, code(JSON.stringify(example))]),
    ),
  );
}

function toolSection({ name, description, effect, input, output }: Tool): string[] {
  const { properties = {}, required = [] } = jsonSchemaOf(input);
  const typeOf = (member: JsonSchema): string =>
    member.enum?.map((choice) => code(String(choice))).join(', ') ?? typesOf(member).join(' or ');
  const rows = Object.entries(properties).map(([key, member]) => [
    `${code(key)}${required.includes(key) ? ' (required)' : ''}`,
    typeOf(member),
    member.description ?? '',
  ]);
  const data = Object.keys(jsonSchemaOf(output, 'output').properties ?? {}).map(code);
  return [
    `### ${code(name)}`,
    `${EFFECTS[effect]}. ${description}`,
    table(['Argument', 'Type', 'Notes'], rows),
    `Data: ${data.join(', ')}.`,
  ];
}
