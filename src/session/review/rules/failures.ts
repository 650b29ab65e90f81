import { trans } from '../../../common/translation';
import { describeLoss, lossOf } from '../losses';
import type { Loss } from '../losses';
import type { IMeasuredRun, IObservation } from '../observation';
import type { IReports } from '../run';
import { most, sum } from '../statistics';
import { SHUT_DOWN, driverFailures, largeResults } from './driver';
import { memoryFailures } from './executor-memory';

const QUOTE_LENGTH = 240;

/** Whatever failed or was lost, with its cause first where sizing knows one. */
export function failures(run: IMeasuredRun): IObservation[] {
  const ofExecutors = memoryFailures(run);
  // In local mode the two are one JVM.
  const isTold = run.isLocal && ofExecutors.length > 0;
  const causes = [
    ...ofExecutors,
    ...(isTold ? [] : driverFailures(run)),
    ...largeResults(run)
  ];
  const found = [...causes, ...lostExecutors(run)];
  const [cause] = causes;
  if (run.badEnd && cause?.severity === 'error') {
    const message = `${cause.message} ${badEnd(run).message}`;
    return [{ ...cause, message }, ...found.slice(1)];
  }
  return [
    ...(run.badEnd ? [badEnd(run)] : []),
    ...found,
    ...failedWork(run, found)
  ];
}

/** YARN's word on an application that failed or was killed. */
export function badEnd({
  badEnd: status = 'FAILED',
  diagnostics = ''
}: IReports): IObservation {
  const message = diagnostics.trim()
    ? trans.__('YARN reports the run as %1: "%2"', status, quote(diagnostics))
    : trans.__('YARN reports the run as %1, and gives no reason.', status);
  return { code: 'failed-otherwise', severity: 'error', message };
}

/** Losses that are not for want of memory, and that no size would prevent. */
function lostExecutors(run: IMeasuredRun): IObservation[] {
  const lastWork = most(run.stages, stage => stage.end ?? Infinity);
  const lost = run.executors.filter(
    ({ removeReason, removedAt = 0, failedTasks }) => {
      const loss = removeReason && lossOf(removeReason);
      // Executors also go for no clear reason as the application ends.
      return loss === 'unknown'
        ? failedTasks > 0 || removedAt < lastWork
        : loss === 'killed'
          ? failedTasks === 0 && removedAt < lastWork
          : !!loss && adviceOn(loss) !== undefined;
    }
  );
  if (lost.length === 0) {
    return [];
  }
  const reasons = lost.map(each => each.removeReason ?? '');
  const evidence = trans._n(
    '%1 of %2 executors was lost, and its work had to be done again: %3.',
    '%1 of %2 executors were lost, and their work had to be done again: %3.',
    lost.length,
    run.executors.length,
    [...new Set(reasons.map(describeLoss))].slice(0, 2).join('; ')
  );
  const advice =
    adviceOn(lossOf(reasons[0])) ??
    trans.__('The log of executor %1 has the cause.', lost[0].id);
  return [
    {
      code: 'executors-lost',
      severity: 2 * lost.length >= run.executors.length ? 'error' : 'warning',
      message: `${evidence} ${advice}`,
      executor: lost[0].id
    }
  ];
}

function adviceOn(loss: Loss): string | undefined {
  switch (loss) {
    case 'heartbeat':
      return trans.__(
        "Look in their logs for long pauses, and at the driver's load and the network."
      );
    case 'node-lost':
      return trans.__('Ask the administrator about those nodes.');
    case 'preempted':
      return trans.__('YARN took back room that your queue had borrowed.');
    default:
      return undefined;
  }
}

/** A failed stage, or else failed tasks, that nothing found so far explains. */
function failedWork(
  { stages }: IMeasuredRun,
  found: readonly IObservation[]
): IObservation[] {
  const stage = stages.find(
    ({ id, failureReason }) =>
      failureReason &&
      !found.some(each => each.stage === id) &&
      // The user's interrupt, or adaptive execution's change of plan.
      !/^Job \d+ cancelled(?!.*SparkContext)/.test(failureReason) &&
      !(found.length > 0 && isAftermath(failureReason))
  );
  if (stage) {
    const message = SHUT_DOWN.test(stage.failureReason ?? '')
      ? trans.__(
          "Spark stopped in the middle of stage %1. If nobody stopped it, the driver's log says why.",
          stage.id
        )
      : trans.__(
          'Stage %1 failed, but not for a reason that sizing can mend: "%2"',
          stage.id,
          quote(stage.failureReason ?? '')
        );
    return [
      {
        code: 'failed-otherwise',
        severity: 'warning',
        stage: stage.id,
        message
      }
    ];
  }
  const failed = sum(stages, each => each.failedTasks);
  if (failed === 0 || found.length > 0) {
    return [];
  }
  const first = stages.find(each => each.failedTasks > 0)?.id ?? 0;
  const message = trans._n(
    '%1 task failed and was run again, in stage %2. The Spark UI has its error.',
    '%1 tasks failed and were run again, first in stage %2. The Spark UI has their errors.',
    failed,
    first
  );
  return [
    { code: 'failed-otherwise', severity: 'info', stage: first, message }
  ];
}

function isAftermath(reason: string): boolean {
  return /FetchFailed|ExecutorLostFailure|MemoryError|maxResultSize|SparkContext was shut down/.test(
    reason
  );
}

/** The line that tells: Python's comes last in its traceback, the JVM's first. */
function quote(text: string): string {
  const lines = text.split('\n').filter(line => line.trim());
  const line =
    (/Traceback/.test(text)
      ? lines.find(each => /^[\w.]*(Error|Exception)\b:/.test(each))
      : undefined) ??
    lines[0] ??
    '';
  const told = line.replace(/^.*most recent failure: .*?\): /, '').trim();
  return told.length > QUOTE_LENGTH ? `${told.slice(0, QUOTE_LENGTH)}…` : told;
}
