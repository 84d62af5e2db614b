import type { Logger as Pino } from 'pino';
import type { Logger } from './context.js';

const STDERR = 2;

/** JSON lines on stderr, since stdout belongs to the protocol. pino loads with the first line. */
export function stderrLogger(redact: (text: string) => string): Logger {
  let loading: Promise<Pino> | undefined;
  const load = async (): Promise<Pino> => {
    const { default: pino } = await import('pino');
    return pino(
      { base: { pid: process.pid }, hooks: { streamWrite: redact } },
      pino.destination({ dest: STDERR, sync: true }),
    );
  };
  const write = (level: 'info' | 'error', message: string, fields: object = {}): void => {
    loading ??= load();
    void loading.then((logger) => logger[level](fields, message));
  };
  return {
    info: (message, fields) => write('info', message, fields),
    error: (message, fields) => write('error', message, fields),
  };
}
