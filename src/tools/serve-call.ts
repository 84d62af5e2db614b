import {
  type CallToolRequestParams,
  type CallToolResult,
  type InputRequiredResult,
  ProtocolError,
  ProtocolErrorCode,
  type Server,
  type ServerContext,
} from '@modelcontextprotocol/server';
import type { Caller, Services } from '../core/context.js';
import { BadgesmithError } from '../core/errors.js';
import { askingThrough } from './ask-person.js';
import { answer, type Envelope } from './envelope.js';
import { assertEnabled, findTool } from './registry.js';
import { runToolForModel } from './run-tool.js';
import type { Tool } from './tool.js';

interface Host {
  readonly server: Server;
  readonly services: Services;
  readonly audience: Partial<Caller>;
}

/** Answers one MCP `tools/call`. */
export async function serveCall(
  { server, services, audience }: Host,
  params: CallToolRequestParams,
  request: ServerContext,
): Promise<CallToolResult | InputRequiredResult> {
  const tool = toolNamed(params.name, services);
  const { ask, pending } = askingThrough(server, request);
  const caller = { ...audience, ask, progress: progressThrough(request, services) };
  const envelope = await answer(services, caller, async (context) => {
    assertEnabled(tool, services.settings);
    return runToolForModel(tool, params.arguments, context);
  });
  return (await pending()) ?? resultOf(envelope);
}

/** The protocol makes an unknown tool its own error, not a tool's. */
function toolNamed(name: string, { settings }: Services): Tool {
  try {
    return findTool(name, settings);
  } catch (error) {
    throw error instanceof BadgesmithError
      ? new ProtocolError(ProtocolErrorCode.InvalidParams, `${error.message} ${error.hint}`)
      : error;
  }
}

function progressThrough({ mcpReq }: ServerContext, { redact }: Services): Caller['progress'] {
  const progressToken = mcpReq._meta?.progressToken;
  let progress = 0;
  return (message) => {
    if (progressToken === undefined) return;
    const params = { progressToken, progress: ++progress, message: redact(message) };
    // A client that has gone must not stop work that is under way.
    mcpReq.notify({ method: 'notifications/progress', params }).catch(() => {});
  };
}

/** Some clients show the model only the text and others only the structured form, so each is complete. */
function resultOf(envelope: Envelope): CallToolResult {
  const content = [{ type: 'text' as const, text: JSON.stringify(envelope) }];
  return envelope.ok ? { content, structuredContent: envelope } : { content, isError: true };
}
