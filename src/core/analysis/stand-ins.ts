/** Lets the rest of a message be judged although some of its numbers could not be read. */
import type { LocatedMessage } from '../input/subject.js';
import type { ReadProblem } from '../protocol/codec/read-json.js';
import type { Msg } from '../protocol/messages.js';

type Container = Record<string, unknown>;

/** Whether a JSON path is another, or lies inside it. */
export function isWithin(path: string, outer: string): boolean {
  return path.startsWith(outer) && (outer === '' || /^$|^[.[]/.test(path.charAt(outer.length)));
}

export function joinPath(outer: string, inner: string | undefined): string {
  return outer && inner ? `${outer}.${inner}` : outer || inner || '';
}

/**
 * The message with 1 for each unreadable number, or for a range's end its start. The reader's own 0 would mean
 * "no limit" or "no price", and so raise alarms that the author never gave cause for.
 */
export function withStandIns({ msg, path }: LocatedMessage, problems: readonly ReadProblem[]): Msg {
  let value: unknown = msg.value;
  for (const problem of problems) {
    if (problem.code !== 'invalid_number' || !isWithin(problem.path, path)) continue;
    value = replaced(value, problem.path.slice(path.length).match(/\w+/g) ?? []);
  }
  return value === msg.value ? msg : ({ ...msg, value } as Msg);
}

function replaced(container: unknown, [key, ...rest]: readonly string[]): unknown {
  if (key === undefined || typeof container !== 'object' || container === null) return container;
  const own = container as Container;
  const member = rest.length > 0 ? replaced(own[key], rest) : (key === 'end' && own.start) || 1n;
  return Array.isArray(container) ? container.with(Number(key), member) : { ...own, [key]: member };
}
