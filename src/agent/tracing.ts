import { randomUUID } from 'node:crypto';
import { messageOf } from './errors.js';

export type SpanAttributes = Record<string, unknown>;
export type SpanStatus = 'ok' | 'error' | 'unset';

export interface Span {
  readonly spanId: string;
  readonly traceId: string;
  readonly name: string;
  readonly startTime: number;
  setAttributes(attributes: SpanAttributes): void;
  addEvent(name: string, attributes?: SpanAttributes): void;
  recordError(error: Error | string, attributes?: SpanAttributes): void;
  end(attributes?: SpanAttributes): void;
}

/** Gets one span, `build`, for each build. */
export interface TraceEmitter {
  startSpan(name: string, attributes?: SpanAttributes & { traceId?: string }): Span;
}

export interface SpanRecord extends Pick<Span, 'spanId' | 'traceId' | 'name' | 'startTime'> {
  endTime?: number;
  durationMs?: number;
  status: SpanStatus;
  readonly attributes: SpanAttributes;
  readonly events: { name: string; time: number; attributes?: SpanAttributes }[];
  error?: { message: string; details?: unknown };
}

/** Keeps nothing. */
export class NoopEmitter implements TraceEmitter {
  startSpan(name: string, attributes?: SpanAttributes): Span {
    return recordingSpan(name, attributes, () => {});
  }
}

/** Keeps each span that has ended. */
export class InMemoryEmitter implements TraceEmitter {
  readonly spans: SpanRecord[] = [];

  startSpan(name: string, attributes?: SpanAttributes): Span {
    return recordingSpan(name, attributes, (record) => this.spans.push(record));
  }

  clear(): void {
    this.spans.length = 0;
  }
}

function recordingSpan(name: string, given: SpanAttributes = {}, keep: (record: SpanRecord) => void): Span {
  const { traceId = randomUUID(), ...attributes } = given;
  const identity = { spanId: randomUUID(), traceId: String(traceId), name, startTime: Date.now() };
  const record: SpanRecord = { ...identity, status: 'unset', attributes, events: [] };
  return {
    ...identity,
    setAttributes: (more) => void Object.assign(attributes, more),
    addEvent: (event, about) => void record.events.push({ name: event, time: Date.now(), attributes: about }),
    recordError: (error, details) => void Object.assign(record, { error: { message: messageOf(error), details } }),
    end(last) {
      if (record.endTime) return;
      Object.assign(attributes, last);
      const endTime = Date.now();
      keep(
        Object.assign(record, {
          endTime,
          durationMs: endTime - record.startTime,
          status: record.error ? 'error' : 'ok',
        }),
      );
    },
  };
}
