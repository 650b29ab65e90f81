import { trans } from '../../../common/translation';
import { GIB, formatPercent, formatSize } from '../../../common/units';
import { RESERVED_HEAP, usualOverhead } from '../../../sizing/spark/containers';
import { roundUp } from '../../../sizing/yarn/resources';
import type { IMeasuredRun, IObservation } from '../observation';
import { most, sum } from '../statistics';
import { THRESHOLDS } from '../thresholds';
import { overheadForPython } from './overhead';
import { codeFixesCount, morePartitions, partitionSource } from './partitions';

const MEMORY_FRACTION = 0.6;
/** Tasks differ, and the average one must fit with room to spare. */
const SPILL_MARGIN = 1.5;
/** Spilling costs less than a heap that is larger than this many times. */
const MOST_GROWTH = 4;

export function garbageCollection(run: IMeasuredRun): IObservation[] {
  const { stages, executors, executor } = run;
  const rows: readonly { gcTime?: number; taskTime: number }[] =
    run.isPartial || stages.some(stage => stage.gcTime === undefined)
      ? executors
      : stages;
  const taskTime = sum(rows, row => row.taskTime);
  const share = sum(rows, row => row.gcTime ?? 0) / taskTime;
  const peak = most(executors, each => each.peakHeap);
  if (
    taskTime < THRESHOLDS.shortestForMemory ||
    share <= THRESHOLDS.gcShare ||
    (peak > 0 && peak < executor.heap * THRESHOLDS.gcPeak)
  ) {
    return [];
  }
  const message = trans.__(
    'Garbage collection took %1 of task time. Give each core half as much heap again.',
    formatPercent(share)
  );
  return [
    {
      code: 'gc',
      severity: 'warning',
      message,
      executor: [...executors].sort((a, b) => b.gcTime - a.gcTime).at(0)?.id,
      change: { heapPerCore: 1.5 }
    }
  ];
}

export function spill(run: IMeasuredRun): IObservation[] {
  const stage = run.heavyStages.find(
    ({ diskSpill, data }) =>
      diskSpill >= Math.max(data * THRESHOLDS.spillShare, THRESHOLDS.leastSpill)
  );
  if (!stage) {
    return [];
  }
  const found = (advice: string, change?: IObservation['change']) => {
    const evidence = trans.__(
      'Stage %1 ran short of memory, and spilled %2 to disk.',
      stage.id,
      formatSize(stage.diskSpill)
    );
    const message = `${evidence} ${advice}`;
    return [
      { code: 'spill', severity: 'warning', message, stage: stage.id, change }
    ] as const satisfies IObservation[];
  };
  const { heap } = run.executor;
  const fraction =
    run.spark.fraction('spark.memory.fraction') || MEMORY_FRACTION;
  const held = ((heap - RESERVED_HEAP) * fraction) / run.slotsEach;
  const spilled = Math.max(stage.memorySpill, stage.diskSpill) / stage.tasks;
  const shortBy = (1 + spilled / held) * SPILL_MARGIN;
  const partitions = stage.tasks * Math.ceil(shortBy);

  const source = partitionSource(run, stage);
  if (source === 'code') {
    return found(codeFixesCount(stage, partitions));
  }
  if (source !== 'input' && source !== 'merged') {
    return found(...morePartitions(source, stage, partitions));
  }
  const heapPerCore = (RESERVED_HEAP + (heap - RESERVED_HEAP) * shortBy) / heap;
  return heapPerCore > MOST_GROWTH
    ? found(
        trans.__('Repartition its data into %1 parts in the code.', partitions)
      )
    : found(
        trans.__(
          'Give each core about %1 of heap.',
          formatSize(roundUp((heap * heapPerCore) / run.executor.cores, 64))
        ),
        { heapPerCore }
      );
}

export function oversized(run: IMeasuredRun): IObservation[] {
  const { heap, overhead } = run.executor;
  const workers = run.executors.filter(each => each.tasks > 0);
  const measured = workers.filter(each => each.peakHeap);
  const peak = most(measured, each => each.peakHeap);
  // Twice the peak, since sampling misses spikes.
  const smallerHeap = roundUp(2 * peak, GIB);
  if (
    run.isLocal ||
    run.taskTime < THRESHOLDS.shortestForMemory ||
    2 * measured.length <= workers.length ||
    run.stages.some(stage => stage.diskSpill > 0) ||
    peak >= heap * THRESHOLDS.oversizedPeak ||
    smallerHeap >= heap
  ) {
    return [];
  }
  const found = (advice: string, change?: IObservation['change']) => {
    const evidence = trans.__(
      'No executor used more than %1 of its %2 heap.',
      formatSize(peak),
      formatSize(heap)
    );
    const message = `${evidence} ${advice}`;
    const executor = measured.find(each => each.peakHeap === peak)?.id;
    return [
      { code: 'oversized', severity: 'info', message, executor, change }
    ] as const satisfies IObservation[];
  };
  const needed = overheadForPython(run, smallerHeap);
  if (needed === undefined && run.usesPython) {
    return found(
      trans.__(
        'Python may be using the rest, so the size stays. To measure it, turn on spark.executor.processTreeMetrics.enabled.'
      )
    );
  }
  if (!needed || needed <= roundUp(usualOverhead(smallerHeap), 128)) {
    return found(
      trans.__('%1 would do, and leave room.', formatSize(smallerHeap)),
      { smallerHeap }
    );
  }
  // The container was large enough, so it need not grow.
  const moved = Math.min(needed, heap + overhead - smallerHeap);
  return found(
    trans.__(
      'Python held %1 beside it. Give the heap %2, and the overhead %3 (spark.executor.memoryOverhead).',
      formatSize(most(run.executors, each => each.peakPython)),
      formatSize(smallerHeap),
      formatSize(moved)
    ),
    { smallerHeap, overhead: moved }
  );
}
