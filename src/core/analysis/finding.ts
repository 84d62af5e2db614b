import { z } from 'zod';

export const Finding = z.object({
  /** Stable, and free of user text. */
  code: z.string(),
  /** `error` means that the chain would refuse it whatever its state. */
  severity: z.enum(['error', 'critical', 'warning', 'info']),
  path: z.string(),
  message: z.string(),
  fix: z.string(),
  /** A scenario that shows the harm, or an id that `simulate` takes as one. */
  witness: z.union([z.string(), z.looseObject({})]).optional(),
});
export type Finding = z.infer<typeof Finding>;

export const Report = z.object({
  valid: z.boolean(),
  verdict: z.enum(['pass', 'warn', 'fail']),
  findings: z.array(Finding),
});
export type Report = z.infer<typeof Report>;

export function reportOf(findings: Finding[]): Report {
  const has = (severity: Finding['severity']): boolean => findings.some((finding) => finding.severity === severity);
  const lesser = has('warning') ? 'warn' : 'pass';
  return { valid: !has('error'), verdict: has('error') || has('critical') ? 'fail' : lesser, findings };
}
