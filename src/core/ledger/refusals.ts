/** How a rule says no. */
import type { Code } from './codes.js';
import type { Refusal } from './outcome.js';

/** Why something cannot be done, as a clause, and what to change, as a sentence. */
export interface Reason {
  readonly cause: string;
  readonly fix: string;
}

/** A reason that is put into words only if somebody reads it. */
export type Obstacle = () => Reason;

/** Unwinds a refused transaction. It is no `Error`, because a stack trace would cost more than the transaction. */
export class Refused {
  constructor(readonly refusal: Refusal) {}
}

/** Unwinds a transaction that the ledger cannot decide. */
export class Undecidable {
  constructor(readonly reason: string) {}
}

export function refuse(code: Code, message: string, fix: string, path?: string): never {
  throw new Refused({ ...code, message, fix, ...(path && { path }) });
}

/**
 * A field of a message, at which rules report faults. Whether a fault ends the work or joins a list is decided at the
 * root, so one set of rules serves both to execute a message and to check it. A rule must go on safely after a fault.
 */
export class Place {
  /** The root at which the first fault refuses the transaction. */
  static readonly strict = new Place((refusal) => {
    throw new Refused(refusal);
  });

  constructor(
    private readonly onFault: (refusal: Refusal) => void,
    private readonly parent?: Place,
    private readonly key?: string | number,
  ) {}

  at(key: string | number, index?: number): Place {
    const member = new Place(this.onFault, this, key);
    return index === undefined ? member : member.at(index);
  }

  get path(): string {
    const above = this.parent?.path ?? '';
    if (typeof this.key === 'number') return `${above}[${this.key}]`;
    return above && this.key ? `${above}.${this.key}` : (this.key ?? above);
  }

  fault(code: Code, message: string, fix: string): void {
    const { path } = this;
    this.onFault({ ...code, message, fix, ...(path && { path }) });
  }
}
