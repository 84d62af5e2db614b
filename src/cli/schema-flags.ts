import { type Command, InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import { jsonSchemaOf, typesOf } from '../core/arguments/json-schema.js';
import { type JsonObject, looksLikeJson, parseJson } from '../core/text/json.js';

/**
 * Adds a flag in kebab case for each member of a schema. The result picks those members out of the parsed flags.
 * Their values stay text: the schema reads them, by the same rules as over MCP.
 */
export function addSchemaFlags(command: Command, schema: z.ZodObject): (flags: object) => JsonObject {
  const members = Object.entries(jsonSchemaOf(schema).properties ?? {}).map(([name, member]) => {
    const flag = `--${name.replace(/[A-Z]|(?<=[a-z])\d/g, (start) => `-${start.toLowerCase()}`)}`;
    const types = typesOf(member);
    const option = types.includes('boolean')
      ? new Option(`${flag} [true|false]`, member.description)
      : new Option(`${flag} <${member.enum?.join('|') ?? 'value'}>`, member.description).argParser(
          types.includes('array') ? gather(flag) : once,
        );
    command.addOption(option);
    return [name, option.attributeName()] as const;
  });
  return (flags) => {
    const given = members.map(([name, attribute]) => [name, (flags as JsonObject)[attribute]]);
    return Object.fromEntries(given.filter(([, value]) => value !== undefined));
  };
}

function gather(flag: string): (value: string, earlier: unknown) => unknown {
  return (value, earlier) => [earlier ?? [], looksLikeJson(value) ? parseJson(value, flag) : value].flat();
}

/** To let the last of two amounts win would be a guess. */
function once(value: string, earlier: unknown): unknown {
  if (earlier !== undefined && earlier !== value) throw new InvalidArgumentError('The flag was given twice.');
  return value;
}
