import { trans } from '../../../common/translation';
import { formatDuration } from '../forecast/outlook';
import { firstWave } from '../forecast/task-times';
import { wallTimeOf } from '../observation';
import type { IChange, IMeasuredRun, IObservation } from '../observation';
import type { IStageRun, ITaskLoad, ITaskRun } from '../run';
import { THRESHOLDS, standsOut } from '../thresholds';
import { ADAPTIVE, isAdaptive, sizeInKib } from './partitions';

const SKEW_THRESHOLD = `${ADAPTIVE}.skewJoin.skewedPartitionThresholdInBytes`;
/** Spark's own threshold, and the size that it splits into, in KiB. */
const DEFAULT_THRESHOLD = 256 * 1024;
const DEFAULT_PART = 64 * 1024;

type Verdict = Pick<IObservation, 'executor' | 'change'> & { advice: string };

/** A stage that waits for a few slow tasks, where the run shows why. */
export function skew(run: IMeasuredRun): IObservation[] {
  return run.heavyStages.flatMap(stage => skewOf(run, stage)).slice(0, 1);
}

function skewOf(run: IMeasuredRun, stage: IStageRun): IObservation[] {
  if (!stage.sample) {
    return [];
  }
  const { tasks, median } = stage.sample;
  const slow = tasks
    .filter(task => standsOut(task.time, median.time))
    .sort((a, b) => b.time - a.time);
  const longest = slow.at(0);
  if (!longest || longest.time < wallTimeOf(stage) * THRESHOLDS.narrowTime) {
    return [];
  }
  const verdict = holdsMore(longest, median)
    ? unevenData(run, stage, longest)
    : slowExecutor(run, stage, slow, median);
  if (!verdict) {
    return [];
  }
  const { advice, ...rest } = verdict;
  const evidence = trans.__(
    'Stage %1 waited for a task that took %2, where most took %3.',
    stage.id,
    formatDuration(longest.time / 1000),
    formatDuration(Math.max(median.time / 1000, 0.1))
  );
  const message = `${evidence} ${advice}`;
  return [
    { code: 'skew', severity: 'warning', message, stage: stage.id, ...rest }
  ];
}

function holdsMore(task: ITaskLoad, median: ITaskLoad): boolean {
  return (
    task.records > median.records * THRESHOLDS.evenData ||
    task.data > median.data * THRESHOLDS.evenData
  );
}

/** More partitions do not help: one key stays in one partition. */
function unevenData(
  run: IMeasuredRun,
  stage: IStageRun,
  longest: ITaskRun
): Verdict | undefined {
  if (stage.shuffleRead === 0) {
    const advice = trans.__(
      'It read far more than the others: split its file, or repartition the input.'
    );
    return { advice };
  }
  const canSplit =
    stage.query?.hasShuffledJoin &&
    !stage.query.fixedCounts.includes(stage.tasks) &&
    run.spark.since(3, 0);
  const conf = canSplit ? skewJoinSettings(run, longest) : undefined;
  // The key has been split, into parts that the slots share evenly.
  if (canSplit && !conf && longest.time < stage.taskTime / run.slots) {
    return undefined;
  }
  return conf
    ? {
        advice: trans.__(
          "One key holds most of a join's rows. Let adaptive execution split it, with lower thresholds (%1).",
          SKEW_THRESHOLD
        ),
        change: { conf }
      }
    : {
        advice: trans.__(
          'A few keys hold most of the rows, which no setting spreads: salt those keys, or treat them apart.'
        )
      };
}

/** Nothing where the run had such thresholds, and they did not help. */
function skewJoinSettings(
  run: IMeasuredRun,
  { data }: ITaskRun
): IChange['conf'] {
  const isOn =
    isAdaptive(run) && run.spark.flag(`${ADAPTIVE}.skewJoin.enabled`) !== false;
  const part = Math.max(1, Math.floor((data * 1024) / (2 * run.slots + 2)));
  const had = sizeInKib(run, SKEW_THRESHOLD) ?? DEFAULT_THRESHOLD;
  if (isOn && had < DEFAULT_THRESHOLD && had < (data * 1024) / 2) {
    return undefined;
  }
  const lowered = (key: string, usual: number) =>
    part < (sizeInKib(run, key) ?? usual) && { [key]: `${part}k` };
  const turnedOn = (key: string, isAlready: boolean) =>
    !(run.spark.flag(key) ?? isAlready) && { [key]: 'true' };
  const conf = {
    ...turnedOn(`${ADAPTIVE}.enabled`, isAdaptive(run)),
    ...turnedOn(`${ADAPTIVE}.skewJoin.enabled`, true),
    // Otherwise Spark keeps the skew wherever splitting would cost a shuffle.
    ...turnedOn(`${ADAPTIVE}.forceOptimizeSkewedJoin`, !run.spark.since(3, 3)),
    ...lowered(SKEW_THRESHOLD, DEFAULT_THRESHOLD),
    ...lowered(`${ADAPTIVE}.advisoryPartitionSizeInBytes`, DEFAULT_PART)
  };
  return Object.keys(conf).length > 0 ? conf : undefined;
}

/** One slow task may be its rows' fault; several, all on one executor, are not. */
function slowExecutor(
  run: IMeasuredRun,
  stage: IStageRun,
  slow: readonly ITaskRun[],
  median: ITaskLoad
): Verdict | undefined {
  const first = firstWave(run, stage);
  const isWarmUp = (task: ITaskRun) =>
    first.has(task) && task.time - median.time <= THRESHOLDS.longestWarmUp;
  const { executor } = slow[0];
  const own = stage.sample?.tasks.filter(task => task.executor === executor);
  if (
    run.granted < 2 ||
    slow.length < Math.max(2, (own?.length ?? 0) / 2) ||
    slow.every(isWarmUp) ||
    slow.some(task => task.executor !== executor)
  ) {
    return undefined;
  }
  return run.spark.flag('spark.speculation')
    ? {
        executor,
        advice: trans.__(
          'Executor %1 is slow, even with speculation: have its node looked at.',
          executor
        )
      }
    : {
        executor,
        advice: trans.__(
          'The data is even, but executor %1 is slow. Let Spark run such tasks again elsewhere (spark.speculation).',
          executor
        ),
        change: { speculation: true }
      };
}
