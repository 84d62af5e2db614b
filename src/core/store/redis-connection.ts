import { createClient, ErrorReply } from '@redis/client';
import { BadgesmithError, systemErrorCode } from '../errors.js';

type Client = ReturnType<typeof createClient>;

const ANSWER_MS = 5000;

/**
 * One connection, made on first use and again after a fault. No command is queued or repeated: while Redis is away,
 * callers fail at once with an error that they can act on.
 */
export class RedisConnection {
  /** For messages: the URL may hold a password. */
  readonly place: string;
  readonly #url: string;
  #current: { readonly client: Client; readonly ready: Promise<unknown> } | undefined;

  constructor(url: string) {
    this.#url = url;
    this.place = `Redis at ${new URL(url).host}`;
  }

  async send<Reply>(...command: string[]): Promise<Reply> {
    if (!this.#current?.client.isOpen) this.#current = this.#connect();
    const { client, ready } = this.#current;
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_resolve, reject) => {
      // After a stall of this process, an answer that is waiting to be read still counts.
      timer = setTimeout(() => setImmediate(reject, new Error('it did not answer in time')), ANSWER_MS);
    });
    try {
      return await Promise.race([ready.then(() => client.sendCommand<Reply>(command)), silence]);
    } catch (cause) {
      if (!(cause instanceof ErrorReply && client.isReady) && client.isOpen) client.destroy();
      throw this.#unavailable(cause);
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    if (this.#current?.client.isOpen) this.#current.client.destroy();
  }

  #connect(): { client: Client; ready: Promise<unknown> } {
    const client: Client = createClient({
      url: this.#url,
      socket: { reconnectStrategy: false, connectTimeout: ANSWER_MS },
    });
    // Each command reports its own fault. An unheard event would end the process.
    client.on('error', () => {});
    // An idle connection must not hold the process; a command's timer does so meanwhile.
    client.unref();
    return { client, ready: client.connect() };
  }

  #unavailable(cause: unknown): BadgesmithError {
    // A refusal's first word is its code. The rest may repeat the command, with a record or the password in it.
    const refusal = cause instanceof ErrorReply ? cause.message.split(' ', 1)[0] : undefined;
    const reason = refusal ?? systemErrorCode(cause) ?? (cause instanceof Error ? cause.message : 'unknown');
    const isLogin = /^(?:WRONGPASS|NOAUTH|NOPERM)$/.test(reason);
    return new BadgesmithError('store_unavailable', `${this.place} cannot be used (${reason}).`, {
      path: 'BADGESMITH_STORE',
      hint: isLogin
        ? 'Check the user and password in BADGESMITH_STORE.'
        : 'Check that Redis runs, has free memory and is the one in BADGESMITH_STORE. Then repeat the same call.',
    });
  }
}
