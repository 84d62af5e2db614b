import type { ServerResponse } from 'node:http';
import type { Transport } from '@modelcontextprotocol/server';
import type { Services } from '../../core/context.js';
import { Refusal } from './refusal.js';

export const SESSION_IDLE_MS = 30 * 60_000;
const SESSION_NOT_FOUND = -32001;

interface Session {
  readonly transport: Transport;
  /** Requests and streams that have not ended. */
  open: number;
  lastSeen: number;
}

/** The connections of clients from before 2026, by token. They hold no work: that is in the store. */
export class Sessions {
  readonly #byTenant = new Map<string, Map<string, Session>>();

  constructor(readonly services: Pick<Services, 'settings' | 'now' | 'randomBytes'>) {}

  newId(): string {
    return Buffer.from(this.services.randomBytes(24)).toString('base64url');
  }

  /** At the limit, the token's longest unused session makes room. `response` is the one that opens this session. */
  add(tenant: string, id: string, transport: Transport, response: ServerResponse): void {
    const own = this.#of(tenant);
    const { httpMaxSessions } = this.services.settings;
    if (own.size >= httpMaxSessions) {
      const [oldest] = [...own].filter(([, { open }]) => open === 0).sort(([, a], [, b]) => a.lastSeen - b.lastSeen);
      if (!oldest) {
        const message = `This token has ${httpMaxSessions} sessions in use, which is the limit (BADGESMITH_HTTP_MAX_SESSIONS).`;
        throw new Refusal(429, message, { headers: { 'retry-after': '5' } });
      }
      this.end(tenant, oldest[0]);
    }
    const session = { transport, open: 0, lastSeen: this.services.now() };
    own.set(id, session);
    this.#hold(session, response);
  }

  /** The session's transport, in use until `response` ends. To any other token the session does not exist. */
  use<T extends Transport>(tenant: string, id: string, kind: new (...args: never[]) => T, response: ServerResponse): T {
    const session = this.#of(tenant).get(id);
    if (!(session?.transport instanceof kind) || this.#isIdle(session)) {
      throw new Refusal(404, 'Session not found. Connect again: no work is lost.', { code: SESSION_NOT_FOUND });
    }
    this.#hold(session, response);
    return session.transport;
  }

  end(tenant: string, id: string): void {
    const session = this.#of(tenant).get(id);
    this.#of(tenant).delete(id);
    session?.transport.close().catch(() => {});
  }

  endIdle(): void {
    this.#endWhere((session) => this.#isIdle(session));
  }

  endAll(): void {
    this.#endWhere(() => true);
  }

  #endWhere(isDue: (session: Session) => boolean): void {
    for (const [tenant, own] of this.#byTenant)
      for (const [id, session] of own) if (isDue(session)) this.end(tenant, id);
  }

  #isIdle({ open, lastSeen }: Session): boolean {
    return open === 0 && this.services.now() - lastSeen >= SESSION_IDLE_MS;
  }

  #hold(session: Session, response: ServerResponse): void {
    session.lastSeen = this.services.now();
    if (response.closed) return;
    session.open++;
    response.once('close', () => {
      session.open--;
      session.lastSeen = this.services.now();
    });
  }

  #of(tenant: string): Map<string, Session> {
    const own = this.#byTenant.get(tenant) ?? new Map<string, Session>();
    this.#byTenant.set(tenant, own);
    return own;
  }
}
