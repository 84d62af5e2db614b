import type { Command } from 'commander';
import type { z } from 'zod';
import { invalidInput } from '../core/errors.js';
import { runTool } from '../tools/run-tool.js';
import type { Tool } from '../tools/tool.js';
import { addSchemaFlags } from './schema-flags.js';
import { defineVerb } from './verb.js';

interface ToolVerbOptions<Data> {
  readonly example: string;
  /** An argument that may also be given with no flag. */
  readonly positional: string;
  /** The answer for people. */
  describe(data: Data): string;
}

/** A verb that is a tool, with the tool's arguments as its flags. */
export function defineToolVerb<Input extends z.ZodObject, Output extends z.ZodType>(
  command: Command,
  tool: Tool<Input, Output>,
  { example, positional, describe }: ToolVerbOptions<z.output<Output>>,
): void {
  const argumentsOf = addSchemaFlags(command.description(tool.description).argument(`[${positional}]`), tool.input);
  defineVerb(command, {
    example,
    async run(context, flags, first) {
      const args = argumentsOf(flags);
      if (first !== undefined && args[positional] !== undefined)
        throw invalidInput(positional, 'it was given twice.', 'Keep one.');
      const data = await runTool(tool, { [positional]: first, ...args }, context);
      return { data, text: describe(data) };
    },
  });
}
