import type { z } from 'zod';
import type { Context } from '../core/context.js';
import type { Toolset } from '../core/settings/general.js';
import type { Settings } from '../core/settings/index.js';

/**
 * What a tool can do, from which its annotations and its place in read-only mode follow.
 * - `read`: changes nothing. Keeping a draft or a witness under the hash of its content counts as that.
 * - `write`: adds something outside the chain, such as a file or a sign-in.
 * - `destructive`: may sign, spend or erase.
 */
export type Effect = 'read' | 'write' | 'destructive';

export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly toolset: Toolset;
  readonly effect: Effect;
  /** Repeating the call does nothing more. Always true of `read`. */
  readonly idempotent?: boolean;
  /** It never reaches a node or a service, whatever the network. */
  readonly offline?: boolean;
  /** It keeps its own answer small, and what it gives must never be cut short. */
  readonly sizesItself?: boolean;
  /** MCP `_meta`, such as the view that shows its answer. */
  readonly meta?: Readonly<Record<string, unknown>>;
  readonly input: Input;
  readonly output: Output;
  run(input: z.output<Input>, context: Context): Promise<z.input<Output>>;
}

export function defineTool<Input extends z.ZodObject, Output extends z.ZodType>(
  tool: Tool<Input, Output>,
): Tool<Input, Output> {
  return tool;
}

export function isListed({ toolset, effect }: Pick<Tool, 'toolset' | 'effect'>, settings: Settings): boolean {
  return settings.toolsets.includes(toolset) && (effect === 'read' || !settings.readOnly);
}
