import { explainStart } from '../failed-start/explain';
import type { IExplanation } from '../failed-start/explain';
import type { IStartContext } from '../failed-start/mend';
import { badEnd } from './rules/failures';
import type { IReports } from './run';

/** What YARN and Livy say of an application that has no run to review, if anything. */
export function explainMissingRun(
  reports: IReports,
  context: IStartContext
): IExplanation | undefined {
  // The last word in a log wins, and YARN's is the later.
  const log = [reports.livyLog, reports.diagnostics].join('\n').trim();
  const { findings = [], config } = log ? explainStart(log, context) : {};
  const all = [...findings, ...(reports.badEnd ? [badEnd(reports)] : [])];
  return all.length > 0 ? { findings: all, config } : undefined;
}
