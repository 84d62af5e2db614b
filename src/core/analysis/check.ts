import type { Context } from '../context.js';
import type { Subject } from '../input/subject.js';
import { type Finding, type Report, reportOf } from './finding.js';

export async function checkSubject(_context: Context, subject: Subject): Promise<Report> {
  return reportOf(subject.problems.map((problem): Finding => ({ ...problem, severity: 'error' })));
}
