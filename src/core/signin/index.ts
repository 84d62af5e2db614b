/** Sign In with BitBadges for an app's own backend. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { z } from 'zod';
import { readArguments } from '../arguments/read-arguments.js';
import type { Context, Services } from '../context.js';
import { createContext } from '../services.js';
import { type CallbackResult, receiveCallback } from './callback.js';
import { SessionRequest, StartRequest, VerifyRequest } from './requests.js';
import { manageSession, type SessionStatus } from './sessions.js';
import { type Started, startSignIn } from './start.js';
import type { Verdict } from './verdict.js';
import { verifySignIn } from './verify.js';
import { send } from './web/exchange.js';
import { callbackPage, faultPage } from './web/routes.js';

/** The methods take the arguments of the tools of the same names, and throw `BadgesmithError` at bad ones. */
export interface SignIn {
  start(request?: z.input<typeof StartRequest>): Promise<Started>;
  verify(request: z.input<typeof VerifyRequest>): Promise<Verdict>;
  session(request: z.input<typeof SessionRequest>): Promise<SessionStatus>;
  /** For any framework: checks the state of a callback URL and notes its code or error. `verify` comes next. */
  receiveCallback(url: string): Promise<CallbackResult>;
  /** The same as a Node or Express handler, which answers with a plain page. */
  callbackHandler(request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export function createSignIn(services: Services): SignIn {
  const context = (): Context => createContext(services);
  return {
    start: async (request = {}) => startSignIn(context(), readArguments(StartRequest, request, '')),
    verify: async (request) => verifySignIn(context(), readArguments(VerifyRequest, request, '')),
    session: async (request) => manageSession(context(), readArguments(SessionRequest, request, '')),
    receiveCallback: (url) => receiveCallback(services, url),
    callbackHandler: async (request, response) =>
      send(response, await callbackPage(services, request).catch((error) => faultPage(services, error))),
  };
}
