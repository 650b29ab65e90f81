import { trans } from '../../../common/translation';
import type { Forecast } from '../forecast/forecast';
import { formatDuration } from '../forecast/outlook';
import { wallTimeOf } from '../observation';
import type { IChange, IMeasuredRun, IObservation } from '../observation';
import type { IStageRun } from '../run';
import { most, sum } from '../statistics';
import { THRESHOLDS } from '../thresholds';
import {
  ADAPTIVE,
  codeFixesCount,
  morePartitions,
  partitionSource,
  sizeInKib
} from './partitions';

const LEAST_MERGED = `${ADAPTIVE}.coalescePartitions.minPartitionSize`;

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

/**
 * Slots that had no task. More tasks are the better cure; failing that, fewer
 * executors, but only by a forecast.
 */
export function idle(run: IMeasuredRun, forecast?: Forecast): IObservation[] {
  const narrow = narrowStage(run);
  const fewer = forecast && !narrow?.change && fewerExecutors(run, forecast);
  const message = [narrow?.message, fewer && fewer.message].filter(Boolean);
  const change = fewer ? fewer.change : narrow?.change;
  return message.length > 0
    ? [
        {
          code: 'idle',
          severity: change ? 'warning' : 'info',
          message: message.join(' '),
          stage: narrow?.stage,
          change
        }
      ]
    : [];
}

function fewerExecutors(run: IMeasuredRun, forecast: Forecast) {
  const { granted, executors, executor } = run;
  const count = forecast.fewestLike(granted, THRESHOLDS.asWell);
  if (
    count > granted * THRESHOLDS.idleExecutors ||
    most(executors, each => each.stored) >
      executor.heap * THRESHOLDS.cachedShare ||
    forecast.workTime < THRESHOLDS.leastSkew
  ) {
    return undefined;
  }
  const message = trans._n(
    'As it is, %1 executor would be as fast as %2.',
    'As it is, %1 executors would be as fast as %2.',
    count,
    granted
  );
  return { message, change: { maxExecutors: count } };
}

function narrowStage(run: IMeasuredRun) {
  const { stages, slots } = run;
  // The longest task, not the stage's span, which may be a wait for executors.
  const timeOf = (stage: IStageRun) =>
    most(stage.sample?.tasks ?? [], task => task.time) ||
    stage.taskTime / stage.tasks;
  const isNarrow = (stage: IStageRun) =>
    stage.tasks <= slots * THRESHOLDS.narrowSlots &&
    tasksBeside(stage, stages) <= slots * THRESHOLDS.narrowSlots;
  const narrow = stages.filter(isNarrow).sort((a, b) => timeOf(b) - timeOf(a));
  const stage = narrow.at(0);
  const share = sum(narrow, timeOf) / sum(stages, wallTimeOf);
  if (
    !stage ||
    timeOf(stage) < THRESHOLDS.leastSkew ||
    !(share > THRESHOLDS.narrowTime)
  ) {
    return undefined;
  }
  const evidence = trans.__(
    'Stage %1 had too few tasks: %2 on %3 slots, for %4.',
    stage.id,
    stage.tasks,
    slots,
    formatDuration(timeOf(stage) / 1000)
  );
  const [advice, change] = moreTasks(run, stage);
  return { message: `${evidence} ${advice}`, stage: stage.id, change };
}

/** The tasks of the stages that ran for most of this one's time, its own included. */
function tasksBeside(stage: IStageRun, stages: readonly IStageRun[]): number {
  const { start, end = start } = stage;
  return sum(stages, other => {
    const shared =
      Math.min(end, other.end ?? end) - Math.max(start, other.start);
    return other === stage || 2 * shared > end - start ? other.tasks : 0;
  });
}

function moreTasks(
  run: IMeasuredRun,
  stage: IStageRun
): [advice: string, change?: IChange] {
  const wanted = 2 * run.slots;
  const source = partitionSource(run, stage);
  switch (source) {
    case 'input':
      return [trans.__('Repartition its input into %1 parts.', wanted)];
    case 'code':
      return [codeFixesCount(stage, wanted)];
    case 'merged': {
      const least = sizeInKib(run, LEAST_MERGED) ?? 1024;
      const each = (stage.shuffleRead * 1024) / stage.tasks;
      return run.spark.since(3, 2) && least > 1 && each < 2 * least
        ? [
            trans.__(
              'Adaptive execution merged its small partitions: let them stay apart (%1).',
              LEAST_MERGED
            ),
            { conf: { [LEAST_MERGED]: '1k' } }
          ]
        : [trans.__('Repartition its data into %1 parts in the code.', wanted)];
    }
    default:
      return morePartitions(source, stage, wanted);
  }
}
