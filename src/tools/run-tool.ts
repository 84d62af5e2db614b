import type { z } from 'zod';
import { readArguments } from '../core/arguments/read-arguments.js';
import type { Context, Services } from '../core/context.js';
import { BadgesmithError } from '../core/errors.js';
import { isJsonObject } from '../core/text/json.js';
import { shorten } from './shorten.js';
import type { Tool } from './tool.js';

/** Reads a tool's arguments, runs it, and holds its data to its output schema. */
export async function runTool<Input extends z.ZodObject, Output extends z.ZodType>(
  tool: Tool<Input, Output>,
  args: unknown,
  context: Context,
): Promise<z.output<Output>> {
  if (tool.effect !== 'read') assertWritable(context, tool.name);
  const input = readArguments(tool.input, withoutNulls(args ?? {}, tool), '') as z.output<Input>;
  return tool.output.parse(await tool.run(input, context));
}

/** The same, with data that fits a model's context. */
export async function runToolForModel(tool: Tool, args: unknown, context: Context): Promise<unknown> {
  const data = await runTool(tool, args, context);
  return tool.sizesItself ? data : shorten(data, context.warn);
}

export function assertWritable({ settings }: Pick<Services, 'settings'>, action: string): void {
  if (!settings.readOnly) return;
  throw new BadgesmithError('read_only', `${action} is switched off, because BADGESMITH_READ_ONLY is set.`, {
    hint: 'Only the operator can change that setting.',
  });
}

/** Some models write null for every argument that they leave out. */
function withoutNulls(args: unknown, tool: Tool): unknown {
  if (!isJsonObject(args)) return args;
  return Object.fromEntries(
    Object.entries(args).filter(([key, value]) => value !== null || !(key in tool.input.shape)),
  );
}
