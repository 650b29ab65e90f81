import { trans } from '../../../common/translation';
import { formatSize, formatSparkSize } from '../../../common/units';
import { OVERHEAD } from '../../../sizing/policy/cell-body';
import { lossOf } from '../losses';
import type { Loss } from '../losses';
import type { IMeasuredRun, IObservation } from '../observation';
import { ON_THE_DRIVER, driverOutOfHeap } from './driver';
import {
  overheadForPython,
  raisedOverhead,
  virtualMemoryKill
} from './overhead';

const PYTHON_MEMORY = 'spark.executor.pyspark.memory';

/** Executors that ran out of memory. They count however short the run was. */
export function memoryFailures(run: IMeasuredRun): IObservation[] {
  return [
    ...outOfHeap(run),
    ...containerKilled(run),
    ...outOfVirtualMemory(run),
    ...outOfPythonMemory(run)
  ];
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
  const stage = stages.find(
    ({ failureReason = '' }) =>
      matches(failureReason) && !ON_THE_DRIVER.test(failureReason)
  );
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
  if (run.isLocal) {
    return [{ ...driverOutOfHeap(run), stage: found.place.stage }];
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
  const overhead = Math.max(
    raisedOverhead(run.executor.overhead),
    overheadForPython(run) ?? 0
  );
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

function outOfVirtualMemory(run: IMeasuredRun): IObservation[] {
  const found = casualties(run, ['virtual-memory']);
  return found ? [{ ...virtualMemoryKill(found.where), ...found.place }] : [];
}

function outOfPythonMemory(run: IMeasuredRun): IObservation[] {
  const stage = run.stages.find(({ failureReason = '' }) =>
    /\b(_Array|Arrow)?MemoryError\b/.test(failureReason)
  );
  if (!stage) {
    return [];
  }
  const found = (advice: string, change?: IObservation['change']) => {
    const evidence = trans.__(
      'Python ran out of memory in stage %1.',
      stage.id
    );
    return [
      {
        code: 'out-of-memory',
        severity: 'error',
        message: `${evidence} ${advice}`,
        setting: change ? PYTHON_MEMORY : OVERHEAD,
        stage: stage.id,
        change
      }
    ] as const satisfies IObservation[];
  };
  const { python } = run.executor;
  // YARN kills a process that outgrows its container, and never refuses it memory.
  if (!python) {
    return found(
      trans.__(
        'Spark set it no limit, so the node itself refused: hold less data in each task. If the node was full, a higher %1 puts fewer executors on it.',
        OVERHEAD
      )
    );
  }
  const raised = raisedOverhead(python);
  return found(
    trans.__(
      'Give it %1 instead of %2 (%3).',
      formatSize(raised),
      formatSize(python),
      PYTHON_MEMORY
    ),
    { conf: { [PYTHON_MEMORY]: formatSparkSize(raised) } }
  );
}
