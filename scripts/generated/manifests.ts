import project from '../../package.json' with { type: 'json' };
import type { Setting } from '../../src/core/settings/define.js';
import { HTTP_SETTINGS } from '../../src/core/settings/http.js';
import { readSettings, SETTINGS } from '../../src/core/settings/index.js';
import { listedTools } from '../../src/tools/registry.js';

/** Installers start the server on stdio. */
const stdioSettings = Object.entries<Setting>(SETTINGS)
  .filter(([key]) => !(key in HTTP_SETTINGS))
  .map(([, definition]) => definition);

const keyOf = ({ name }: Setting): string => name.toLowerCase();

export function bundleManifest(): object {
  const field = ({ title, description, secret }: Setting): object => ({
    type: 'string',
    title,
    description,
    required: false,
    sensitive: secret === true,
  });
  return {
    manifest_version: '0.3',
    name: project.name,
    display_name: 'Badgesmith',
    version: project.version,
    description: project.description,
    long_description:
      'Starts in an offline sandbox with play money, and needs no setting. Badgesmith is independent of BitBadges.',
    author: { name: 'The Badgesmith contributors' },
    license: project.license,
    keywords: project.keywords,
    server: {
      type: 'node',
      entry_point: project.bin.badgesmith,
      mcp_config: {
        command: 'node',
        args: [`\${__dirname}/${project.bin.badgesmith}`],
        env: Object.fromEntries(
          stdioSettings.map((definition) => [definition.name, `\${user_config.${keyOf(definition)}}`]),
        ),
      },
    },
    tools: listedTools(readSettings({})).map(({ name, description }) => ({ name, description })),
    tools_generated: true,
    prompts_generated: true,
    user_config: Object.fromEntries(stdioSettings.map((definition) => [keyOf(definition), field(definition)])),
    compatibility: { platforms: ['darwin', 'win32', 'linux'], runtimes: { node: '>=20.19.0' } },
  };
}

export function registryEntry(): object {
  return {
    $schema: 'https://static.modelcontextprotocol.io/schemas/2025-12-11/server.schema.json',
    name: project.mcpName,
    title: 'Badgesmith',
    description: 'Build, check, rehearse and deploy BitBadges tokens, and spend from USDC vaults inside limits.',
    version: project.version,
    packages: [
      {
        registryType: 'npm',
        identifier: project.name,
        version: project.version,
        transport: { type: 'stdio' },
        environmentVariables: stdioSettings.map(({ name, description, secret }) => ({
          name,
          description,
          isRequired: false,
          isSecret: secret === true,
        })),
      },
    ],
  };
}
