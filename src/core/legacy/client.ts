import { readArguments } from '../arguments/read-arguments.js';
import type { Context } from '../context.js';
import { BadgesmithError, invalidInput, invalidSetting } from '../errors.js';
import { exchangeJson, type HttpReply } from '../indexer/api.js';
import { SETTINGS, type Settings } from '../settings/index.js';
import { isJsonObject, type JsonObject } from '../text/json.js';
import { quote } from '../text/quote.js';
import { bitcloutKeyBytes } from './bitclout-key.js';
import { READS, type ReadName, type ReplyOf, type Route, WRITES, type WriteName } from './routes.js';

const ORIGINAL_URL = 'https://us-central1-bitbadges.cloudfunctions.net/api';
const USE_A_FILE = `The service is probably gone: give legacy_migrate a saved JSON file, or name a mirror in ${SETTINGS.legacyApiUrl.name}.`;
const MAY_HAVE_HAPPENED = 'The write may have gone through. Look with legacy_read before you repeat it.';

export async function readLegacy<Name extends ReadName>(
  context: Context,
  name: Name,
  params: unknown,
): Promise<ReplyOf<Name>> {
  const route: Route = READS[name];
  return (await send(context, route, paramsOf(route, params), USE_A_FILE)) as ReplyOf<Name>;
}

/** Sends one write as the configured BitClout user. It is never repeated here. */
export async function writeLegacy<Name extends WriteName>(
  context: Context,
  name: Name,
  params: unknown,
): Promise<ReplyOf<Name>> {
  const route: Route = WRITES[name];
  const given = paramsOf(route, params);
  const credentials = credentialsOf(context.settings);
  if (name === 'createBadge' || name === 'createListing') {
    given.issuer ??= credentials.publickey;
    if (given.issuer !== credentials.publickey) {
      throw invalidInput('params.issuer', 'it is not the configured BitClout key.', 'Leave it out.');
    }
  }
  return (await send(context, route, { ...given, ...credentials }, MAY_HAVE_HAPPENED)) as ReplyOf<Name>;
}

export function legacyRoot({ legacyApiUrl, network }: Settings): string {
  if (legacyApiUrl || network !== 'sandbox') return legacyApiUrl ?? ORIGINAL_URL;
  throw new BadgesmithError('not_in_sandbox', 'This needs the BitBadges 1.0 service, and the sandbox is offline.', {
    hint: `${USE_A_FILE} Its address was ${ORIGINAL_URL}.`,
  });
}

function paramsOf(route: Route, given: unknown): JsonObject {
  return readArguments(route.params, given ?? {}, 'params') as JsonObject;
}

function credentialsOf({ legacyJwt: jwt, legacyPublicKey: publickey }: Settings): { jwt: string; publickey: string } {
  if (!jwt || !/^[\w-]+\.[\w-]+\.[\w-]+$/.test(jwt)) {
    const cause = jwt
      ? 'it is not a JWT, which has three parts joined by dots.'
      : 'it is not set, and a write needs it.';
    throw invalidSetting(SETTINGS.legacyJwt.name, cause, 'Set it to a token that your BitClout key signed.');
  }
  if (!publickey || !bitcloutKeyBytes(publickey)) {
    const cause = publickey ? 'it is not a BitClout public key.' : 'it is not set, and a write needs it.';
    throw invalidSetting(SETTINGS.legacyPublicKey.name, cause, 'Set it to the BC1YL… key that signed the JWT.');
  }
  return { jwt, publickey };
}

async function send(context: Context, route: Route, params: JsonObject, hint: string): Promise<unknown> {
  const body = { ...params };
  const path = route.path.replace(/:(\w+)/g, (_match, key: string) => {
    delete body[key];
    return encodeURIComponent(String(params[key]));
  });
  const request = route.method === 'POST' ? { body } : {};
  const reply = await exchangeJson(context, legacyRoot(context.settings) + path, request).catch((error: Error) => {
    throw new BadgesmithError('network_error', error.message, { hint });
  });
  const parsed = reply.status < 300 ? route.reply.safeParse(reply.body) : undefined;
  if (parsed?.success && reasonOf(reply) === undefined) return parsed.data;
  throw failureOf(context, reply, hint);
}

function reasonOf({ body }: HttpReply): string | undefined {
  return isJsonObject(body) && typeof body.error === 'string' ? body.error : undefined;
}

function failureOf({ redact }: Context, reply: HttpReply, hint: string): BadgesmithError {
  const reason = reasonOf(reply);
  // Redacted before it is cut short, since half a JWT would no longer be recognised.
  const said = reason === undefined ? ', but not as that service does' : `: ${quote(redact(reason), 300)}`;
  const message = `The BitBadges 1.0 address answered ${reply.status}${said}.`;
  if (reply.status !== 400 || reason === undefined) return new BadgesmithError('service_error', message, { hint });
  return new BadgesmithError('legacy_refused', message, {
    hint: 'It answers an unknown id, an expired JWT and a bad field alike, so go by its words.',
  });
}
