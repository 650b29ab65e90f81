import { GIB } from '../../common/units';
import type { IFinding } from '../../sizing/finding';
import { executorRule, overheadRule } from '../../sizing/spark/containers';
import type { IAsk } from '../../sizing/spark/containers';
import { allocationOf } from '../../sizing/spark/dynamic-allocation';
import { SparkSettings } from '../../sizing/spark/settings';
import type { IExecutorRun, IRun, IStageRun } from './run';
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
}

/** A finding about a run, with its change. */
export interface IObservation extends IFinding {
  readonly stage?: number;
  readonly executor?: string;
  readonly change?: IChange;
}

/** A run, with the figures that several rules need. */
export interface IMeasuredRun extends IRun {
  readonly executor: IAsk;
  readonly driver: { readonly heap: number; readonly overhead: number };
  readonly asked: number;
  /** The most executors that ran at one time. */
  readonly granted: number;
  readonly slots: number;
  readonly taskTime: number;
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
    run.executors[0]?.cores || (spark.count('spark.executor.cores', 1) ?? 1);
  const granted = mostAtOnce(run.executors);
  const { dynamic, initial } = allocationOf(spark);
  // Only YARN has a default count; elsewhere Spark takes what there is.
  const isCounted =
    !isLocal &&
    (dynamic ||
      spark.text('spark.executor.instances') !== undefined ||
      spark.text('spark.master') === 'yarn');
  const taskTime = run.stages.reduce((all, stage) => all + stage.taskTime, 0);
  return {
    ...run,
    executor: executorRule(spark, false)(heap, cores),
    driver: {
      heap: driverHeap,
      overhead: overheadRule(spark, 'driver')(driverHeap)
    },
    asked: isCounted ? initial : granted,
    granted,
    slots:
      granted * Math.floor(cores / (spark.count('spark.task.cpus', 1) ?? 1)),
    taskTime,
    heavyStages: run.stages
      .filter(stage => stage.taskTime > taskTime * THRESHOLDS.stageWeight)
      .sort((a, b) => b.taskTime - a.taskTime)
  };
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
