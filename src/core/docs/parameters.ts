import type { z } from 'zod';
import { type JsonSchema, jsonSchemaOf, typesOf } from '../arguments/json-schema.js';
import { table } from './page.js';

/** A schema's members as a table, those of nested objects too. */
export function parameterTable(schema: z.ZodType): string {
  const rows = rowsOf(jsonSchemaOf(schema), '');
  return rows.length > 0 ? table(['Parameter', 'Type', 'Meaning'], rows) : 'It takes no parameters.';
}

function rowsOf({ properties = {}, required = [] }: JsonSchema, prefix: string): string[][] {
  return Object.entries(properties).flatMap(([name, member]) => {
    const meaning = [
      required.includes(name) && 'Required.',
      member.description,
      member.default !== undefined && `Default: ${JSON.stringify(member.default)}.`,
    ];
    return [
      [`\`${prefix}${name}\``, typeName(member), meaning.filter(Boolean).join(' ')],
      ...rowsOf(member.items ?? member, `${prefix}${name}${member.items ? '[]' : ''}.`),
    ];
  });
}

function typeName(member: JsonSchema): string {
  if (member.enum) return member.enum.map((choice) => `\`${choice}\``).join(', ');
  if (member.items) return `list of ${typeName(member.items)}`;
  return typesOf(member).join(' or ') || 'any';
}
