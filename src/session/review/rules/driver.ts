import { trans } from '../../../common/translation';
import {
  GIB,
  formatSize,
  formatSparkSize,
  parseSparkSize
} from '../../../common/units';
import { HEAP_STEP, MAX_HEAP } from '../../../sizing/policy/heaps';
import { roundUp } from '../../../sizing/yarn/resources';
import { lossOf } from '../losses';
import type { IMeasuredRun, IObservation } from '../observation';
import type { IStageRun } from '../run';
import { THRESHOLDS } from '../thresholds';
import { raisedOverhead, virtualMemoryKill } from './overhead';

const RESULT_LIMIT = 'spark.driver.maxResultSize';
const OVER_THE_LIMIT =
  /results of (\d+) tasks \(([\d.]+) ([KMGT]?)i?B\) is bigger than/;
/** Tasks differ, so the results seen only suggest the size of all. */
const RESULT_MARGIN = 1.25;

/** A stage's failure that happened in the driver, not in a task. */
export const ON_THE_DRIVER = /while getting task result|broadcast the table/;

export const SHUT_DOWN = /SparkContext was shut down/;

/** The driver's own end shows only in YARN's diagnostics and Livy's log. */
export function driverFailures(run: IMeasuredRun): IObservation[] {
  const { driver, stages } = run;
  const log = [run.livyLog, run.diagnostics].join('\n');
  const lines = log.split('\n');
  const kill = lines.find(line => /AM Container.*exitCode: -10[34]/.test(line));
  if (kill && lossOf(kill) === 'virtual-memory') {
    return [
      { ...virtualMemoryKill(trans.__('the driver')), executor: 'driver' }
    ];
  }
  if (kill) {
    const driverOverhead = raisedOverhead(driver.overhead);
    const message = trans.__(
      'YARN killed the driver for using more than its container. Raise spark.driver.memoryOverhead from %1 to %2.',
      formatSize(driver.overhead),
      formatSize(driverOverhead)
    );
    return [
      {
        code: 'container-killed',
        severity: 'error',
        message,
        executor: 'driver',
        change: { driverOverhead }
      }
    ];
  }
  const isInLog =
    !/Lost task.*OutOfMemoryError/.test(log) &&
    lines.some(
      line =>
        /OutOfMemoryError(:|\s*$)/.test(line) &&
        !/Lost task|executor \d|TID \d/i.test(line)
    );
  const isInStage = stages.some(
    ({ failureReason = '' }) =>
      ON_THE_DRIVER.test(failureReason) &&
      lossOf(failureReason) === 'out-of-memory'
  );
  if (isInLog || isInStage) {
    return [driverOutOfHeap(run)];
  }
  // A local task that runs out of heap ends the JVM before its error is recorded.
  const stopped = stages.find(stage =>
    SHUT_DOWN.test(stage.failureReason ?? '')
  );
  if (!run.isLocal || !stopped) {
    return [];
  }
  const evidence = trans.__(
    'Spark stopped in the middle of stage %1, as it does when its heap of %2 runs out.',
    stopped.id,
    formatSize(driver.heap)
  );
  return [{ ...driverOutOfHeap(run, evidence), stage: stopped.id }];
}

export function driverOutOfHeap(
  { driver }: IMeasuredRun,
  evidence = trans.__(
    "The driver's heap of %1 ran out.",
    formatSize(driver.heap)
  )
): IObservation {
  const driverMemory = 2 * driver.heap;
  const advice = trans.__(
    'Give it %1 (driverMemory), or hold less data in it.',
    formatSize(driverMemory)
  );
  return {
    code: 'out-of-memory',
    severity: 'error',
    message: `${evidence} ${advice}`,
    executor: 'driver',
    change: { driverMemory }
  };
}

/** A driver that a `collect` exhausts may live on, and leave no other trace. */
export function largeResults(run: IMeasuredRun): IObservation[] {
  const stage = [...run.stages]
    .sort((a, b) => resultsOf(b) - resultsOf(a))
    .at(0);
  const size = stage ? resultsOf(stage) : 0;
  const isRefused = OVER_THE_LIMIT.test(stage?.failureReason ?? '');
  const heap = roundUp(size * THRESHOLDS.heapPerResult, HEAP_STEP);
  const isTight = heap > run.driver.heap * RESULT_MARGIN;
  if (!stage || !(isRefused || isTight)) {
    return [];
  }
  const limit = parseSparkSize(run.spark.text(RESULT_LIMIT) ?? '1g', 'b');
  const newLimit = roundUp(size * RESULT_MARGIN, HEAP_STEP);
  const raisesLimit = isRefused || (!!limit && limit < newLimit);
  const raisesHeap = heap > run.driver.heap;
  const sentences = [
    isRefused
      ? trans.__(
          'Stage %1 failed: it sends about %2 to the driver, over the limit.',
          stage.id,
          formatSize(size)
        )
      : trans.__(
          'Stage %1 sends about %2 to the driver, which can exhaust its %3 heap.',
          stage.id,
          formatSize(size),
          formatSize(run.driver.heap)
        ),
    ...(heap > MAX_HEAP
      ? [trans.__('No driver should hold that: write it to storage instead.')]
      : [
          raisesHeap &&
            trans.__('Give the driver %1 (driverMemory).', formatSize(heap)),
          raisesLimit &&
            trans.__('Allow %1 (%2).', formatSize(newLimit), RESULT_LIMIT),
          trans.__('Or collect less.')
        ])
  ];
  const change = {
    ...(raisesHeap && { driverMemory: heap }),
    ...(raisesLimit && { conf: { [RESULT_LIMIT]: formatSparkSize(newLimit) } })
  };
  return [
    {
      code: 'large-result',
      severity: stage.failureReason ? 'error' : 'warning',
      message: sentences.filter(Boolean).join(' '),
      stage: stage.id,
      executor: 'driver',
      ...(heap <= MAX_HEAP && { change })
    }
  ];
}

/** What all of a stage's tasks would send, judging by those that did. */
function resultsOf(stage: IStageRun): number {
  const refusal = OVER_THE_LIMIT.exec(stage.failureReason ?? '');
  if (refusal) {
    const [, tasks, amount, unit] = refusal;
    const size = Number(amount) * GIB ** (' KMGT'.indexOf(unit || ' ') - 2);
    return (size / Number(tasks)) * stage.tasks;
  }
  const senders = stage.tasksRun - stage.failedTasks;
  return senders > 0 ? stage.results * Math.max(1, stage.tasks / senders) : 0;
}
