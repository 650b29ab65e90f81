import { trans } from '../../common/translation';
import { GIB, formatPercent, formatSize } from '../../common/units';
import { roundUp } from '../../sizing/yarn/resources';
import type { IMeasuredRun, IObservation } from './observation';
import type { IStageRun, ITaskSpread } from './run';
import { THRESHOLDS, standsOut } from './thresholds';

const seconds = (ms: number) => (ms / 1000).toFixed(1);

export function shortfall({ asked, granted }: IMeasuredRun): IObservation[] {
  if (granted >= asked) {
    return [];
  }
  const message = trans.__(
    '%1 executors were asked for, and at most %2 ran at once. Ask for what fits: an unmet request can hold room from others.',
    asked,
    granted
  );
  return [{ code: 'shortfall', severity: 'warning', message }];
}

export function garbageCollection(run: IMeasuredRun): IObservation[] {
  const { stages, executors } = run;
  const rows = stages.every(stage => stage.gcTime !== undefined)
    ? stages
    : executors;
  const total = (pick: (row: (typeof rows)[number]) => number) =>
    rows.map(pick).reduce((all, each) => all + each, 0);
  const share = total(row => row.gcTime ?? 0) / total(row => row.taskTime);
  if (!(share > THRESHOLDS.gcShare)) {
    return [];
  }
  const [worst] = [...executors].sort((a, b) => b.gcTime - a.gcTime);
  const message = trans.__(
    'Garbage collection took %1 of task time, most of all on executor %2. Give each core more heap: fewer cores, or a larger heap under 32 GiB.',
    formatPercent(share),
    worst?.id ?? '?'
  );
  const change = { heapPerCore: 1.5 };
  return [
    { code: 'gc', severity: 'warning', message, executor: worst?.id, change }
  ];
}

export function spill({ heavyStages }: IMeasuredRun): IObservation[] {
  const stage = heavyStages.find(
    ({ diskSpill, data }) =>
      diskSpill >= Math.max(data * THRESHOLDS.spillShare, THRESHOLDS.leastSpill)
  );
  if (!stage) {
    return [];
  }
  const evidence = trans.__(
    'Stage %1 spilled %2 to disk, against %3 of data.',
    stage.id,
    formatSize(Math.round(stage.diskSpill)),
    formatSize(Math.round(stage.data))
  );
  // Settings decide the partitions of a shuffle, but not those of a source.
  const partitions = 4 * stage.tasks;
  const [advice, change] = stage.readsShuffle
    ? [
        trans.__(
          'Split it into %1 partitions, not %2. If your code fixes that number, change it there.',
          partitions,
          stage.tasks
        ),
        { partitions }
      ]
    : [trans.__('Give each core twice the heap.'), { heapPerCore: 2 }];
  return [onStage('spill', stage, `${evidence} ${advice}`, change)];
}

export function skew(run: IMeasuredRun): IObservation[] {
  const stage = run.heavyStages.find(
    ({ spread }) => spread && standsOut(spread.longestTime, spread.medianTime)
  );
  if (!stage?.spread) {
    return [];
  }
  const evidence = trans.__(
    'The longest task of stage %1 took %2 s, and its median task %3 s.',
    stage.id,
    seconds(stage.spread.longestTime),
    seconds(stage.spread.medianTime)
  );
  const executor = run.granted > 1 ? slowExecutor(stage.spread) : undefined;
  if (executor) {
    const advice = trans.__(
      'The data is even and the slow tasks all ran on executor %1, so speculation can run them again elsewhere.',
      executor
    );
    const found = onStage('skew', stage, `${evidence} ${advice}`, {
      speculation: true
    });
    return [{ ...found, executor }];
  }
  const partitions = 2 * Math.max(stage.tasks, run.slots);
  const advice = trans.__(
    'Split the work into %1 tasks. If one key holds most of the data, only salting that key will help.',
    partitions
  );
  return [onStage('skew', stage, `${evidence} ${advice}`, { partitions })];
}

export function idle({
  stages,
  slots,
  executor
}: IMeasuredRun): IObservation[] {
  const wallTime = (some: readonly IStageRun[]) =>
    some.reduce((all, stage) => all + stage.wallTime, 0);
  const narrow = stages
    .filter(stage => stage.tasks <= slots * THRESHOLDS.idleSlots)
    .sort((a, b) => b.wallTime - a.wallTime);
  const [stage] = narrow;
  const share = wallTime(narrow) / wallTime(stages);
  if (!stage || !(share > THRESHOLDS.idleTime)) {
    return [];
  }
  const evidence = trans._n(
    'Stage %2 had %1 task for %3 task slots, and such stages took %4 of the time.',
    'Stage %2 had %1 tasks for %3 task slots, and such stages took %4 of the time.',
    stage.tasks,
    stage.id,
    slots,
    formatPercent(share)
  );
  const partitions = 2 * slots;
  const maxExecutors = Math.ceil(stage.tasks / executor.cores);
  const [advice, change] = stage.readsShuffle
    ? [trans.__('Use %1 partitions.', partitions), { partitions }]
    : [
        trans._n(
          'Repartition its input, or ask for only %1 executor.',
          'Repartition its input, or ask for only %1 executors.',
          maxExecutors
        ),
        { maxExecutors }
      ];
  return [onStage('idle', stage, `${evidence} ${advice}`, change)];
}

export function oversized(run: IMeasuredRun): IObservation[] {
  const { heap } = run.executor;
  const [busiest] = [...run.executors].sort(
    (a, b) => (b.peakHeap ?? 0) - (a.peakHeap ?? 0)
  );
  const peak = busiest?.peakHeap;
  if (!peak || run.taskTime < THRESHOLDS.shortestForPeak) {
    return [];
  }
  // Twice the peak, since sampling misses spikes.
  const smallerHeap = roundUp(2 * peak, GIB);
  if (peak >= heap * THRESHOLDS.oversizedPeak || smallerHeap >= heap) {
    return [];
  }
  const message = trans.__(
    'No executor used more than %1 of its %2 heap (executor %3). %4 would do, and leave room for more executors.',
    formatSize(Math.round(peak)),
    formatSize(heap),
    busiest.id,
    formatSize(smallerHeap)
  );
  const change = { smallerHeap };
  return [
    {
      code: 'oversized',
      severity: 'info',
      message,
      executor: busiest.id,
      change
    }
  ];
}

function onStage(
  code: string,
  { id }: IStageRun,
  message: string,
  change: IObservation['change']
): IObservation {
  return { code, severity: 'warning', message, stage: id, change };
}

/** One slow task may be its data's fault; several on one executor are not. */
function slowExecutor(spread: ITaskSpread): string | undefined {
  const { longest, medianTime, medianRecords, mostRecords } = spread;
  const slow = longest.filter(task => standsOut(task.time, medianTime));
  const isEven = mostRecords <= medianRecords * THRESHOLDS.evenData;
  const isOneExecutor = slow.every(task => task.executor === slow[0].executor);
  const isSeen = slow.length > 1 || (slow.length === 1 && medianRecords > 0);
  return isEven && isOneExecutor && isSeen ? slow[0].executor : undefined;
}
