import type { Properties } from '../../common/properties';

/** One executor of a run. Times are in ms, sizes in MiB. */
export interface IExecutorRun {
  readonly id: string;
  readonly cores: number;
  readonly tasks: number;
  readonly failedTasks: number;
  readonly taskTime: number;
  readonly gcTime: number;
  /** Spark 3.0 and later, and only as sampled at heartbeats. */
  readonly peakHeap?: number;
  readonly addedAt: number;
  readonly removedAt?: number;
  readonly removeReason?: string;
}

/** How a stage's tasks differ. Read for the heaviest stages only. */
export interface ITaskSpread {
  readonly medianTime: number;
  readonly longestTime: number;
  readonly medianRecords: number;
  readonly mostRecords: number;
  /** The longest tasks, longest first. Read only where they stand out. */
  readonly longest: readonly { executor: string; time: number }[];
}

export interface IStageRun {
  readonly id: number;
  readonly name: string;
  readonly tasks: number;
  readonly taskTime: number;
  /** From the stage's submission to its end. */
  readonly wallTime: number;
  /** Spark 3.0 and later. */
  readonly gcTime?: number;
  readonly readsShuffle: boolean;
  /** The most that it read or wrote. */
  readonly data: number;
  readonly diskSpill: number;
  readonly failureReason?: string;
  readonly spread?: ITaskSpread;
}

/** What Spark recorded about one application. */
export interface IRun {
  readonly appId: string;
  readonly name: string;
  readonly sparkVersion?: string;
  /** How long it has lived. */
  readonly duration: number;
  /** The sizing settings that really applied. */
  readonly settings: Properties;
  /** In local mode, the driver stands for the one executor. */
  readonly executors: readonly IExecutorRun[];
  readonly stages: readonly IStageRun[];
  /** YARN's diagnostics and the end of Livy's log, where they could be read. */
  readonly diagnostics?: string;
}
