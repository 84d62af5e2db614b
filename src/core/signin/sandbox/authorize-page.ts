/** The sandbox's stand-in for the provider's authorize page. Nobody signs: the visitor picks an address. */
import { renderSVG } from 'uqr';
import { sandboxStatus } from '../../chain/sandbox/controls.js';
import type { Context } from '../../context.js';
import { BadgesmithError } from '../../errors.js';
import { parseAddress } from '../../protocol/addresses.js';
import { Html, html } from '../../text/html.js';
import { type Attempt, Attempts } from '../attempts.js';
import { openRealm } from '../realm.js';
import type { WebReply } from '../web/exchange.js';
import { page, SANDBOX_NOTICE } from '../web/page.js';
import { issueCode } from './token-endpoint.js';

/** Shows the form, or acts on it when `form` holds what was sent. */
export async function authorizePage(
  context: Context,
  query: URLSearchParams,
  form?: URLSearchParams,
): Promise<WebReply> {
  const realm = await openRealm(context);
  const [state, codeChallenge] = [query.get('state') ?? '', query.get('code_challenge')];
  const standing = await new Attempts(context, realm).standing(state);
  if (standing.problem) return refusal(standing.detail);
  const { attempt } = standing;
  const { redirectUri } = attempt;
  if (!codeChallenge || attempt.flow === 'message' || (query.get('redirect_uri') ?? undefined) !== redirectUri) {
    return refusal('The link is not the one that this sign-in was started with.');
  }
  if (!form) return formPage(context, attempt);
  if (form.get('decision') === 'deny') {
    return redirectUri
      ? backTo(redirectUri, { error: 'access_denied', state })
      : page(200, 'Not signed in', SANDBOX_NOTICE);
  }
  const address = addressIn(form);
  if (address instanceof BadgesmithError) return formPage(context, attempt, `${address.message} ${address.hint}`);
  const code = await issueCode(context, realm, { address, redirectUri, codeChallenge });
  if (redirectUri) return backTo(redirectUri, { code, state });
  const picture = new Html(renderSVG(code));
  return page(200, 'Show this code', html`${SANDBOX_NOTICE}${picture}<p><code id="code">${code}</code></p>`);
}

async function formPage(context: Context, { scopes, redirectUri }: Attempt, problem?: string): Promise<WebReply> {
  const { address, accounts } = await sandboxStatus(context);
  const choices = accounts.map((account) => html`<option value="${account.address}">${account.name}</option>`);
  const body = html`${SANDBOX_NOTICE}
    <p>The app asks for ${scopes.length > 0 ? `your address and for ${scopes.join(', ')}` : 'your address alone'}.
    ${redirectUri ? `You will return to ${new URL(redirectUri).host}.` : 'You will get a QR code to show.'}</p>
    <form method="post">
      <label>Address <input name="address" value="${address}" list="accounts" spellcheck="false"></label>
      <datalist id="accounts">${choices}</datalist>
      ${problem && html`<p role="alert">${problem}</p>`}
      <button type="submit" name="decision" value="approve">Approve and sign in</button>
      <button type="submit" name="decision" value="deny">Deny</button>
    </form>`;
  return page(problem ? 400 : 200, 'Sandbox sign-in', body);
}

function addressIn(form: URLSearchParams): string | BadgesmithError {
  try {
    return parseAddress(form.get('address') ?? '', 'Address');
  } catch (error) {
    if (error instanceof BadgesmithError) return error;
    throw error;
  }
}

function backTo(redirectUri: string, parameters: Record<string, string>): WebReply {
  const url = new URL(redirectUri);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.append(name, value);
  return { status: 303, headers: { location: url.href }, body: '' };
}

function refusal(detail: string): WebReply {
  return page(400, 'This sandbox sign-in cannot go on', html`<p>${detail} Start again from the app.</p>`);
}
