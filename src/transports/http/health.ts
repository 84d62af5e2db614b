import type { Services } from '../../core/context.js';
import { jsonReply, type WebReply } from '../../core/signin/web/exchange.js';
import { VERSION } from '../../version.js';

/** Anyone may ask, so the store is tried no more often than this. */
const FRESH_MS = 1000;

/** Says whether this replica can work, which is whether its store answers. The cause of a fault goes to the log. */
export function healthCheck({ store, log, now }: Services): () => Promise<WebReply> {
  let last: { readonly at: number; readonly reply: Promise<WebReply> } | undefined;
  const probe = (): Promise<WebReply> =>
    store.read('health', 'probe').then(
      () => jsonReply(200, { status: 'ok', version: VERSION }),
      (error: Error) => {
        log.error('the store does not answer', { reason: error.message });
        return jsonReply(503, { status: 'store_unavailable', version: VERSION });
      },
    );
  return () => {
    if (!last || Math.abs(now() - last.at) >= FRESH_MS) last = { at: now(), reply: probe() };
    return last.reply;
  };
}
