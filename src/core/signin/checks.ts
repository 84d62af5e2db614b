import { BadgesmithError } from '../errors.js';

/** One thing that was looked at, and what was found. */
export interface Check {
  readonly name: string;
  readonly passed: boolean;
  readonly detail: string;
}

export const passed = (name: string, detail: string): Check => ({ name, passed: true, detail });
export const failed = (name: string, detail: string): Check => ({ name, passed: false, detail });

export function allPassed(checks: readonly Check[]): boolean {
  return checks.length > 0 && checks.every((check) => check.passed);
}

/** What could not be checked has failed. */
export function failedBy(name: string, error: unknown, hint?: string): Check {
  if (!(error instanceof BadgesmithError)) throw error;
  return failed(name, [error.message, hint ?? error.hint].filter(Boolean).join(' '));
}
