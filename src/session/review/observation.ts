import { GIB } from '../../common/units';
import type { IFinding } from '../../sizing/finding';
import { executorRule, overheadRule } from '../../sizing/spark/containers';
import type { IAsk } from '../../sizing/spark/containers';
import { allocationOf } from '../../sizing/spark/dynamic-allocation';
import { SparkSettings } from '../../sizing/spark/settings';
import type { IExecutorRun, IRun, IStageRun } from './run';
import { sum } from './statistics';
import { THRESHOLDS } from './thresholds';

/** What a finding wants of the next run. */
export interface IChange {
  /** Multiplies the heap that each core has. */
  readonly heapPerCore?: number;
  /** A smaller heap, whose freed memory may buy more executors. */
  readonly smallerHeap?: number;
  readonly overhead?: number;
  readonly driverMemory?: number;
  readonly driverOverhead?: number;
  readonly partitions?: number;
  readonly speculation?: boolean;
  readonly maxExecutors?: number;
  readonly conf?: Readonly<Record<string, string>>;
}

/** A finding about a run. One without a change is only a remark. */
export interface IObservation extends IFinding {
  readonly stage?: number;
  readonly executor?: string;
  readonly change?: IChange;
}

/** A run, with the figures that several rules need. */
export interface IMeasuredRun extends IRun {
  readonly spark: SparkSettings;
  readonly isLocal: boolean;
  readonly executor: IAsk;
  readonly driver: { readonly heap: number; readonly overhead: number };
  readonly asked: number;
  /** The most executors that ran at one time. */
  readonly granted: number;
  readonly slotsEach: number;
  readonly slots: number;
  readonly taskTime: number;
  /** Whether Spark has dropped stages, or much of the work is still running. */
  readonly isPartial: boolean;
  /** The stages that take enough of the run to matter, heaviest first. */
  readonly heavyStages: readonly IStageRun[];
}

export function measure(run: IRun): IMeasuredRun {
  const spark = new SparkSettings(run.settings, run.sparkVersion);
  const isLocal = run.executors.some(({ id }) => id === 'driver');
  const driverHeap = spark.size('spark.driver.memory') ?? GIB;
  const heap = isLocal
    ? driverHeap
    : (spark.size('spark.executor.memory') ?? GIB);
  const cores =
    run.executors.find(each => each.cores > 0)?.cores ??
    spark.count('spark.executor.cores', 1) ??
    1;
  const { dynamic, initial } = allocationOf(spark);
  const master = spark.text('spark.master') ?? '';
  const instances = spark.count('spark.executor.instances', 1);
  // Older logs can miss an executor's end, but YARN grants no more than is asked.
  const granted = Math.min(
    mostAtOnce(run.executors),
    (!dynamic && master.startsWith('yarn') && instances) || Infinity
  );
  // Only YARN has a default count; elsewhere Spark takes what there is.
  const isCounted =
    !isLocal && (dynamic || instances !== undefined || master === 'yarn');
  const taskTime = sum(run.stages, stage => stage.taskTime);
  const slotsEach = slotsOf(cores, spark);
  return {
    ...run,
    spark,
    isLocal,
    executor: executorRule(spark, false)(heap, cores),
    driver: {
      heap: driverHeap,
      overhead: overheadRule(spark, 'driver')(driverHeap)
    },
    asked: isCounted ? initial : granted,
    granted,
    slotsEach,
    slots: granted * slotsEach,
    taskTime,
    isPartial: isPartial(run, taskTime, isLocal),
    heavyStages: run.stages
      .filter(stage => stage.taskTime > taskTime * THRESHOLDS.stageWeight)
      .sort((a, b) => b.taskTime - a.taskTime)
  };
}

/** The tasks that an executor with these cores runs at once. */
export function slotsOf(cores: number, spark: SparkSettings): number {
  const taskCores = spark.count('spark.task.cpus', 1) ?? 1;
  return Math.max(1, Math.floor(cores / taskCores));
}

/** The executors' totals outlast the stages that Spark drops. */
function isPartial(
  { executors, stages }: IRun,
  taskTime: number,
  isLocal: boolean
): boolean {
  const { wholeRecord, stageWeight, shortestForMemory } = THRESHOLDS;
  const running = stages.filter(stage => stage.end === undefined);
  const tasks = sum(stages, each => Math.max(each.tasks, each.tasksRun));
  // A driver reports its age as its task time. Slow starts add to an executor's.
  const unexplained = isLocal
    ? 0
    : sum(executors, each => each.taskTime - shortestForMemory);
  return (
    tasks < sum(executors, each => each.completedTasks) * wholeRecord ||
    unexplained > 2 * taskTime + 100 * tasks ||
    sum(running, stage => stage.taskTime) > taskTime * stageWeight
  );
}

/** A lost executor's replacement is not one more executor. */
function mostAtOnce(executors: readonly IExecutorRun[]): number {
  const steps = executors
    .flatMap(({ addedAt, removedAt }) => [
      { at: addedAt, by: 1 },
      ...(removedAt === undefined ? [] : [{ at: removedAt, by: -1 }])
    ])
    .sort((a, b) => a.at - b.at || a.by - b.by);
  let running = 0;
  return steps.reduce((most, { by }) => Math.max(most, (running += by)), 0);
}

export function wallTimeOf({ start, end = start }: IStageRun): number {
  return end - start;
}
