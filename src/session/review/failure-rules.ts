import { trans } from '../../common/translation';
import { GIB, formatSize } from '../../common/units';
import { roundUp } from '../../sizing/yarn/resources';
import { lossOf } from './losses';
import type { Loss } from './losses';
import type { IMeasuredRun, IObservation } from './observation';

const OVERHEAD_STEP = 128;

/** Faults that killed something. They count however short the run was. */
export function failures(run: IMeasuredRun): IObservation[] {
  return [...outOfHeap(run), ...containerKilled(run), ...driverFailure(run)];
}

/** The executors lost, and the stage that failed, for one of `causes`. */
function casualties({ executors, stages }: IMeasuredRun, causes: Loss[]) {
  const matches = (text?: string) => !!text && causes.includes(lossOf(text));
  // A signal alone is also how an idle executor ends, so a task must have died.
  const lost = executors.filter(
    ({ removeReason, failedTasks }) =>
      matches(removeReason) &&
      (failedTasks > 0 || lossOf(removeReason ?? '') === causes[0])
  );
  const stage = stages.find(each => matches(each.failureReason));
  const texts = [stage?.failureReason, ...lost.map(each => each.removeReason)];
  const isCertain = texts.some(text => text && lossOf(text) === causes[0]);
  const where =
    lost.length > 0
      ? trans._n(
          'executor %2',
          '%1 executors (first: %2)',
          lost.length,
          lost[0].id
        )
      : trans.__('a task of stage %1', stage?.id ?? '');
  return lost.length > 0 || stage
    ? { where, isCertain, place: { executor: lost[0]?.id, stage: stage?.id } }
    : undefined;
}

function outOfHeap(run: IMeasuredRun): IObservation[] {
  const found = casualties(run, ['out-of-memory', 'terminated']);
  if (!found) {
    return [];
  }
  const { heap, cores } = run.executor;
  const evidence = found.isCertain
    ? trans.__('The heap ran out in %1.', found.where)
    : trans.__(
        'Exit code 143 ended %1 in mid-task, which is how Spark ends a JVM that has run out of heap.',
        found.where
      );
  const advice = trans.__(
    'Each core had %1; give it twice that.',
    formatSize(Math.floor(heap / cores))
  );
  return [
    {
      code: 'out-of-memory',
      severity: 'error',
      message: `${evidence} ${advice}`,
      ...found.place,
      change: { heapPerCore: 2 }
    }
  ];
}

function containerKilled(run: IMeasuredRun): IObservation[] {
  const found = casualties(run, ['container-killed', 'killed']);
  if (!found) {
    return [];
  }
  const overhead = raisedOverhead(run.executor.overhead);
  const evidence = found.isCertain
    ? trans.__('YARN killed %1 for using more than its container.', found.where)
    : trans.__(
        'Exit code 137 ended %1 in mid-task, most likely for using more than its container.',
        found.where
      );
  const advice = trans.__(
    'That memory lies outside the heap: raise spark.executor.memoryOverhead from %1 to %2, not the heap.',
    formatSize(run.executor.overhead),
    formatSize(overhead)
  );
  return [
    {
      code: 'container-killed',
      severity: 'error',
      message: `${evidence} ${advice}`,
      ...found.place,
      change: { overhead }
    }
  ];
}

/** The driver's own end shows only in YARN's diagnostics and Livy's log. */
function driverFailure({
  diagnostics = '',
  driver
}: IMeasuredRun): IObservation[] {
  const lines = diagnostics.split('\n');
  const isAboutDriver = (line: string) =>
    !/Lost task|executor \d|TID \d/i.test(line);
  const found = { severity: 'error', executor: 'driver' } as const;
  if (lines.some(line => /AM Container.*exitCode: -10[34]/.test(line))) {
    const driverOverhead = raisedOverhead(driver.overhead);
    const message = trans.__(
      'YARN killed the driver for using more than its container. Raise spark.driver.memoryOverhead from %1 to %2.',
      formatSize(driver.overhead),
      formatSize(driverOverhead)
    );
    return [
      {
        ...found,
        code: 'container-killed',
        message,
        change: { driverOverhead }
      }
    ];
  }
  if (
    !/Lost task.*OutOfMemoryError/.test(diagnostics) &&
    lines.some(
      line => /OutOfMemoryError(:|\s*$)/.test(line) && isAboutDriver(line)
    )
  ) {
    const driverMemory = 2 * driver.heap;
    const message = trans.__(
      "The driver's heap of %1 ran out. Give it %2 (driverMemory), or collect less data to it.",
      formatSize(driver.heap),
      formatSize(driverMemory)
    );
    return [
      { ...found, code: 'out-of-memory', message, change: { driverMemory } }
    ];
  }
  return [];
}

/** YARN kills at the first sample over the limit, so the real need is unknown. */
function raisedOverhead(overhead: number): number {
  return roundUp(Math.max(2 * overhead, overhead + GIB), OVERHEAD_STEP);
}
