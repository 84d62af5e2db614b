import { jsonSchemaOf } from '../core/arguments/json-schema.js';
import type { Settings } from '../core/settings/index.js';
import { describeValue, quote } from '../core/text/quote.js';
import { suggest } from '../core/text/suggest.js';
import type { Tool } from '../tools/tool.js';
import { addressOf } from './config.js';
import { messageOf, refusal } from './errors.js';
import type { Transaction } from './results.js';
import { builtInTools } from './tools.js';
import { type Hosted, hostedSettings, Workspace } from './workspace.js';

export interface AnthropicTool {
  readonly name: string;
  readonly description: string;
  readonly input_schema: { type: 'object'; properties?: Record<string, unknown>; required?: string[] };
}

export interface ToolExecutionContext {
  readonly sessionId: string;
  /** The creator, or empty where it is not known. */
  readonly callerAddress: string;
}

export interface CustomTool {
  readonly definition: AnthropicTool;
  execute(args: Record<string, unknown>, context: ToolExecutionContext): unknown;
}

export interface ToolChanges {
  /** Our names or the official agent's. */
  readonly remove?: readonly string[];
  /** One with the name of a built-in tool replaces it. */
  readonly add?: readonly CustomTool[];
}

export interface AgentToolRegistry {
  readonly definitions: AnthropicTool[];
  readonly names: string[];
  has(name: string): boolean;
  /** Gives the answer as text for a model. A failure is an answer with an `error`. */
  execute(name: string, args: unknown, context: ToolExecutionContext): Promise<string>;
}

export interface SessionRegistry extends AgentToolRegistry {
  /** The latest draft of a session. It has no messages until a tool has made one. */
  getTransaction(sessionId: string): Promise<Transaction>;
  /** Frees a session's drafts. */
  forget(sessionId: string): void;
}

export interface CreateRegistryOptions extends ToolChanges {
  /** The hosted BitBadges API. */
  readonly defaultArgs?: { readonly apiKey?: string | undefined; readonly apiUrl?: string | undefined };
}

/** The agent's tools for a loop of your own, with a workspace in memory for each session. */
export function createAgentToolRegistry(options: CreateRegistryOptions = {}): SessionRegistry {
  const { apiKey, apiUrl } = options.defaultArgs ?? {};
  return sessionRegistry({ settings: hostedSettings(apiKey, apiUrl) }, options);
}

export function sessionRegistry(hosted: Hosted, changes: ToolChanges): SessionRegistry {
  const workspaces = new Map<string, Workspace>();
  const workspaceOf = ({ sessionId, callerAddress }: ToolExecutionContext): Workspace => {
    const workspace = workspaces.get(sessionId) ?? new Workspace(hosted, addressOf(callerAddress, 'callerAddress'));
    workspaces.set(sessionId, workspace);
    return workspace;
  };
  return {
    ...registryOver(workspaceOf, hosted.settings, changes),
    getTransaction: async (sessionId) => (await workspaces.get(sessionId)?.transaction()) ?? { messages: [] },
    forget: (sessionId) => void workspaces.delete(sessionId),
  };
}

export function registryOver(
  workspaceOf: (context: ToolExecutionContext) => Workspace,
  settings: Settings,
  { remove = [], add = [] }: ToolChanges,
): AgentToolRegistry {
  const own = builtInTools(settings, remove).map(
    (tool): CustomTool => ({
      definition: definitionOf(tool),
      execute: (args, context) => workspaceOf(context).call(tool, args),
    }),
  );
  const tools = new Map([...own, ...add.map(checked)].map((tool) => [tool.definition.name, tool]));
  const names = [...tools.keys()];
  return {
    names,
    definitions: [...tools.values()].map(({ definition }) => definition),
    has: (name) => tools.has(name),
    async execute(name, args, context) {
      const tool = tools.get(name);
      if (!tool) return JSON.stringify({ error: `There is no tool ${quote(name)}. ${suggest(name, names)}` });
      try {
        return asText(await tool.execute(args as Record<string, unknown>, context));
      } catch (error) {
        return JSON.stringify({ error: messageOf(error) || 'The tool failed.' });
      }
    },
  };
}

function definitionOf({ name, description, input }: Tool): AnthropicTool {
  return { name, description, input_schema: jsonSchemaOf(input) as AnthropicTool['input_schema'] };
}

function checked(tool: CustomTool, index: number): CustomTool {
  const { name, input_schema: schema } = tool?.definition ?? {};
  if (/^[\w-]{1,128}$/.test(name ?? '') && schema?.type === 'object' && typeof tool.execute === 'function') return tool;
  throw refusal(
    'INVALID_OPTIONS',
    `tools.add[${index}] (${describeValue(name)}) needs execute, and a definition with a name of letters, digits, _ or - and an input_schema of the type object.`,
  );
}

function asText(output: unknown): string {
  if (typeof output === 'string' && output !== '') return output;
  return JSON.stringify(output ?? null, (_key, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
}
