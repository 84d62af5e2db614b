export interface ErrorDetails {
  /** What to do next. */
  readonly hint?: string;
  /** The field at fault, as a JSON path or the name of a setting. */
  readonly path?: string;
  readonly cause?: unknown;
}

/**
 * A failure that the caller or the operator can mend. Its message is written for them and holds no secret.
 * Any other exception is a bug, and its text goes to the log alone.
 */
export class BadgesmithError extends Error {
  override readonly name: string = 'BadgesmithError';
  readonly code: string;
  readonly hint: string | undefined;
  readonly path: string | undefined;

  constructor(code: string, message: string, details: ErrorDetails = {}) {
    super(message, { cause: details.cause });
    this.code = code;
    this.hint = details.hint;
    this.path = details.path;
  }
}

/** Something that the caller should know although the call went through. */
export interface Warning {
  readonly code: string;
  readonly message: string;
}

export function invalidInput(path: string, cause: string, hint: string): BadgesmithError {
  return new BadgesmithError('invalid_input', `${path}: ${cause}`, { path, hint });
}

export function invalidSetting(name: string, cause: string, hint: string): BadgesmithError {
  return new BadgesmithError('invalid_setting', `${name}: ${cause}`, { path: name, hint });
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
