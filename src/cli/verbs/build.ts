import type { Command } from 'commander';
import type { Context } from '../../core/context.js';
import { invalidInput } from '../../core/errors.js';
import { messageToJson } from '../../core/protocol/codec/write-json.js';
import { TEMPLATES } from '../../core/templates/index.js';
import type { Template } from '../../core/templates/template.js';
import { isJsonObject, type JsonObject } from '../../core/text/json.js';
import { drafted } from '../../tools/drafted.js';
import { addSchemaFlags } from '../schema-flags.js';
import { readJsonArgument } from '../sources.js';
import { defineVerb, withExample } from '../verb.js';

interface BuildFlags {
  readonly json?: string;
}

export function configure(command: Command): void {
  withExample(command, 'build vault --backing-coin USDC --name "Agent budget" --daily-withdraw-limit 100');
  for (const template of TEMPLATES) configureTemplate(command.command(template.id), template);
}

function configureTemplate(command: Command, template: Template): void {
  command.description(template.summary).aliases(template.aliases ?? []);
  const paramsOf = addSchemaFlags(command, template.params);
  command.option('--json <params>', 'the parameters as JSON: inline, a file, or - for stdin');
  defineVerb<BuildFlags>(command, {
    example: `build ${template.id} --json '${JSON.stringify(template.example)}'`,
    async run(context, flags) {
      const built = await template.build({ ...(await jsonParams(context, flags)), ...paramsOf(flags) }, context);
      const { draft, summary, findings, details } = await drafted(context, built);
      const messages = built.messages.map((msg) => messageToJson(msg));
      return {
        data: messages.length === 1 ? messages[0] : { messages },
        meta: { draft, summary, findings, details },
        text: [summary, ...findings.map(({ severity, message }) => `${severity}: ${message}`)].join('\n'),
        hint: `To deploy it: badgesmith deploy ${draft}`,
      };
    },
  });
}

async function jsonParams(context: Context, { json }: BuildFlags): Promise<JsonObject> {
  const params = json === undefined ? {} : await readJsonArgument(context, json, '--json');
  if (isJsonObject(params)) return params;
  throw invalidInput('--json', 'it is not a JSON object.', 'Write {"name": "…"}.');
}
