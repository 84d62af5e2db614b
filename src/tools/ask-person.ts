import {
  CLIENT_CAPABILITIES_META_KEY,
  type ClientCapabilities,
  type ElicitRequestFormParams,
  type ElicitResult,
  type InputRequiredResult,
  inputRequired,
  inputResponse,
  type Server,
  type ServerContext,
} from '@modelcontextprotocol/server';
import type { Caller, Question } from '../core/context.js';

/** How far into a call an older client's person may still answer, so that the call ends before the client gives up. */
const ANSWER_WITHIN_MS = 30_000;

export interface Asking {
  readonly ask: Caller['ask'];
  /** Once the tool has ended: the question that the client must put to the person before it calls again, if any. */
  pending(): Promise<InputRequiredResult | undefined>;
}

/**
 * How one tool call reaches the person behind the client.
 *
 * A 2026-07-28 client gets the question as the call's result, and calls again with the answer under the question's
 * id. That id names a stored request, so no state travels that would need a signature. An older client is asked
 * while the call waits.
 */
export function askingThrough(server: Server, { mcpReq }: ServerContext): Asking {
  const started = performance.now();
  const declared = (mcpReq.envelope as Record<string, ClientCapabilities> | undefined)?.[CLIENT_CAPABILITIES_META_KEY];
  let unanswered: Question | undefined;

  const ask: Caller['ask'] = async (question) => {
    if (!showsForms(declared ?? server.getClientCapabilities())) return 'unavailable';
    if (!declared) {
      const timeout = Math.max(ANSWER_WITHIN_MS - (performance.now() - started), 1);
      const request = { method: 'elicitation/create', params: formOf(question) } as const;
      return mcpReq.send(request, { timeout, signal: mcpReq.signal }).then(verdictOf, () => 'declined');
    }
    const response = inputResponse(mcpReq.inputResponses, question.id);
    if (response.kind === 'elicit') return verdictOf(response);
    unanswered = question;
    return 'unavailable';
  };

  const pending = async (): Promise<InputRequiredResult | undefined> =>
    unanswered && inputRequired({ inputRequests: { [unanswered.id]: inputRequired.elicit(formOf(unanswered)) } });
  return { ask, pending };
}

/** A bare `elicitation: {}` is from before there were modes, and means forms. */
function showsForms(capabilities: ClientCapabilities | undefined): boolean {
  const { elicitation } = capabilities ?? {};
  return elicitation !== undefined && (elicitation.form !== undefined || elicitation.url === undefined);
}

/** With a field, since a client may accept an empty form without showing it. */
function formOf({ message }: Question): ElicitRequestFormParams {
  const approve = { type: 'boolean', title: 'Sign and send this transaction', default: true } as const;
  return { message, requestedSchema: { type: 'object', properties: { approve } } };
}

function verdictOf({
  action,
  content = {},
}: Pick<ElicitResult, 'action'> & { content?: object }): 'accepted' | 'declined' {
  const saysYes = Object.values(content).every((value) => value === true);
  return action === 'accept' && saysYes ? 'accepted' : 'declined';
}
