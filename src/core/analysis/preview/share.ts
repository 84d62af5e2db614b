/** The hosted preview: a link on the BitBadges site. */

import { z } from 'zod';
import type { Context } from '../../context.js';
import { callApi, siteRoot } from '../../indexer/api.js';
import { runnableDraft, type Subject } from '../../input/subject.js';
import { asUpdate } from '../../ledger/collection/update.js';
import { type MessageJson, messageToJson } from '../../protocol/codec/write-json.js';
import { createMessage, createsCollection, type Msg } from '../../protocol/messages.js';
import { isoTime } from '../../protocol/time.js';
import { checkSubject } from '../check.js';
import type { Report } from '../finding.js';

const Upload = z.object({
  code: z.string().min(1).max(200),
  expiresAt: z.coerce.bigint().positive().optional().catch(undefined),
  expiresIn: z
    .string()
    .regex(/^\d{1,6} ?[a-z]{1,8}$/)
    .catch('1h'),
});

export interface SharedPreview {
  readonly url: string;
  readonly code: string;
  readonly expiresIn: string;
  readonly expiresAt: string | undefined;
  /** What the link lets its holder do. */
  readonly allows: string;
  readonly verdict: Report['verdict'];
}

export async function shareSubject(context: Context, subject: Subject): Promise<SharedPreview> {
  const { messages, attachments } = runnableDraft(subject);
  const { settings } = context;
  // The sandbox has no site. It can upload only to an API that was named, and the link then defaults to the main site.
  const site = siteRoot(settings.network === 'sandbox' ? { ...settings, network: 'mainnet' } : settings);
  const verdict = await verdictWithWarning(context, subject);
  const narrow = messages.map(narrowed);
  const json = narrow.map((msg): MessageJson => {
    const { typeUrl, value } = messageToJson(msg);
    const metadataPlaceholders = asUpdate(msg) && attachments.placeholders;
    return { typeUrl, value: metadataPlaceholders ? { ...value, _meta: { metadataPlaceholders } } : value };
  });
  const upload = await callApi(
    context,
    { path: '/builder/preview', body: { transaction: { messages: json } } },
    Upload,
  );
  const { code, expiresIn, expiresAt } = upload;
  const allows = `The whole transaction was uploaded to BitBadges. For ${expiresIn}, anyone with this link can read it, and can sign and send it with their own wallet on the site's network. The link is not read-only and cannot be revoked, but it gives no access to your key or funds.`;
  return {
    url: `${site}/${routeOf(narrow)}?code=${encodeURIComponent(code)}`,
    code,
    expiresIn,
    expiresAt: expiresAt === undefined ? undefined : isoTime(expiresAt),
    allows,
    verdict,
  };
}

/** The site shows none of our findings. A link may be meant for a second opinion, so they do not stop it. */
async function verdictWithWarning(context: Context, subject: Subject): Promise<Report['verdict']> {
  const { verdict, findings } = await checkSubject(context, subject);
  const grave = findings.filter(({ severity }) => severity === 'error' || severity === 'critical');
  const codes = [...new Set(grave.map(({ code }) => code))].join(', ');
  const message = `It fails check (${codes}), and the shared page does not say so. ${grave[0]?.message} Mend that before anyone signs.`;
  if (verdict === 'fail') context.warn({ code: 'shared_despite_findings', message });
  return verdict;
}

function routeOf(messages: readonly Msg[]): string {
  const update = messages.map(asUpdate).find((found) => found !== undefined);
  return update && !update.creates ? `update/local-builder/${update.collectionId}` : 'mint/local-builder';
}

/** The site knows the create and the update message, but not the one that does both. */
function narrowed(msg: Msg): Msg {
  if (msg.type !== 'UniversalUpdateCollection') return msg;
  const { value } = msg;
  if (!createsCollection(msg)) return createMessage('UpdateCollection', value);
  // A create message applies every field, so those whose flag is off must not reach it.
  const isApplied = ([name]: [string, unknown]): boolean =>
    (value as Record<string, unknown>)[`update${name.charAt(0).toUpperCase()}${name.slice(1)}`] !== false;
  return createMessage('CreateCollection', {
    manager: value.creator,
    ...Object.fromEntries(Object.entries(value).filter(isApplied)),
  });
}
