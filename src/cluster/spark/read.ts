import type * as v from 'valibot';

import type { Properties } from '../../common/properties';
import { maskEmbedded } from '../../common/secrets';
import type { IExecutorRun, IRun, IStageRun } from '../../session/review/run';
import { sum } from '../../session/review/statistics';
import type { Client } from '../client';
import { wantedProperties } from '../wanted-properties';
import { SparkApplication } from './application';
import { readPlans } from './queries';
import { Environment, Executors, Jobs, MIB, Stages } from './replies';
import type { Stage } from './replies';
import { readTasks } from './tasks';

/** Only the heaviest stages are looked into, which bounds the requests. */
const STAGES_INSPECTED = 10;

/** What a review reads or changes, beyond the settings that size containers. */
const TUNING =
  /^spark\.(master$|driver\.maxResultSize$|executor\.processTreeMetrics\.enabled$|sql\.adaptive\.(enabled$|skewJoin\.|coalescePartitions\.|advisoryPartitionSizeInBytes$|forceOptimizeSkewedJoin$))/;

/** Told how many of the reading's steps are done. */
export type Progress = (done: number, total: number) => void;

/**
 * Read one application from a driver's UI, YARN's proxy or the History Server.
 *
 * @throws A `ClusterFault` if this address does not have it.
 */
export async function readRun(
  client: Client,
  appId: string,
  onProgress: Progress = () => undefined
): Promise<IRun> {
  let done = 0;
  let total = 6 + STAGES_INSPECTED;
  const counted = async <T>(work: Promise<T>) => {
    const result = await work;
    onProgress(++done, total);
    return result;
  };

  const app = await counted(SparkApplication.open(client, appId));
  const [environment, allExecutors, allStages, allJobs] = await Promise.all([
    counted(app.get('environment', Environment)),
    counted(app.get('allexecutors', Executors)),
    counted(app.get('stages', Stages)),
    counted(app.tryGet('jobs', Jobs))
  ]);
  const properties = Object.fromEntries(environment.sparkProperties);
  const isLocal = /^local(\[|$)/.test(properties['spark.master'] ?? '');
  const executors = allExecutors
    .map(executorOf)
    .filter(({ id }) => (id === 'driver') === isLocal)
    .sort((a, b) => Number(a.id) - Number(b.id));
  const stages = allStages
    .filter(each => !/SKIPPED|PENDING/.test(each.status))
    .sort((a, b) => a.stageId - b.stageId || a.attemptId - b.attemptId);
  const jobs = allJobs?.flatMap(job =>
    job.submissionTime
      ? {
          id: job.jobId,
          start: job.submissionTime,
          end: job.completionTime,
          stages: job.stageIds
        }
      : []
  );

  // A stage weighs by its work, and by the slots that it kept waiting.
  const cores = sum(executors, each => each.cores);
  const weight = ({ submissionTime = 0, completionTime, ...stage }: Stage) =>
    stage.executorRunTime +
    ((completionTime ?? submissionTime) - submissionTime) * cores;
  const heaviest = [...stages]
    .sort((a, b) => weight(b) - weight(a))
    .slice(0, STAGES_INSPECTED);
  total = done + heaviest.length + 1;
  const [plans, samples] = await Promise.all([
    counted(readPlans(app, heaviest, jobs ?? [])),
    Promise.all(heaviest.map(stage => counted(readTasks(app, stage))))
  ]);

  const [attempt] = app.about.attempts;
  return {
    appId,
    name: maskEmbedded(app.about.name),
    // A log that does not give the version has an empty one.
    sparkVersion: attempt.appSparkVersion || undefined,
    duration: attempt.completed
      ? attempt.duration
      : Date.now() - (attempt.startTime ?? Date.now()),
    settings: settingsOf(properties),
    usesPython: usesPython(properties, stages),
    executors,
    jobs,
    stages: stages.map(stage => ({
      ...stageOf(stage),
      sample: samples[heaviest.indexOf(stage)],
      query: plans.get(stage)
    }))
  };
}

export function settingsOf(properties: Properties): Properties {
  const tuning = Object.entries(properties).filter(([key]) => TUNING.test(key));
  return { ...wantedProperties(properties), ...Object.fromEntries(tuning) };
}

/** Livy marks Scala sessions as Python too, so the stages' call sites count. */
function usesPython(properties: Properties, stages: readonly Stage[]): boolean {
  const isCalledFrom = (site: RegExp) =>
    stages.some(({ name }) => site.test(name));
  return (
    // PySpark sets this as it starts.
    'spark.serializer.objectStreamReset' in properties ||
    isCalledFrom(/\.py:|<stdin>|ipython|Python|MethodAccessor|<unknown>/) ||
    !isCalledFrom(/<console>|\.(scala|java):/) ||
    ('spark.yarn.isPython' in properties && !isCalledFrom(/<console>/))
  );
}

function executorOf(
  executor: v.InferOutput<typeof Executors>[number]
): IExecutorRun {
  const peaks = executor.peakMemoryMetrics;
  const python = peaks?.ProcessTreePythonRSSMemory ?? 0;
  const isTreeMeasured = python > 0 || !!peaks?.ProcessTreeJVMRSSMemory;
  return {
    id: executor.id === '<driver>' ? 'driver' : executor.id,
    cores: executor.totalCores,
    tasks: executor.totalTasks,
    completedTasks: executor.completedTasks ?? executor.totalTasks,
    failedTasks: executor.failedTasks,
    taskTime: executor.totalDuration,
    gcTime: executor.totalGCTime,
    peakHeap:
      peaks && peaks.JVMHeapMemory > 0 ? peaks.JVMHeapMemory / MIB : undefined,
    peakPython: isTreeMeasured ? python / MIB : undefined,
    stored:
      Math.max(executor.memoryUsed, peaks?.OnHeapStorageMemory ?? 0) / MIB,
    addedAt: executor.addTime ?? 0,
    removedAt: executor.removeTime,
    removeReason: executor.removeReason && maskEmbedded(executor.removeReason)
  };
}

function stageOf(stage: Stage): IStageRun {
  const { inputBytes, shuffleReadBytes, shuffleWriteBytes } = stage;
  const { submissionTime, completionTime, numFailedTasks } = stage;
  return {
    id: stage.stageId,
    name: stage.name,
    tasks: stage.numTasks,
    tasksRun: (stage.numCompleteTasks ?? stage.numTasks) + numFailedTasks,
    failedTasks: numFailedTasks,
    taskTime: stage.executorRunTime,
    start: submissionTime ?? completionTime ?? 0,
    end:
      stage.status === 'ACTIVE'
        ? undefined
        : (completionTime ?? submissionTime ?? 0),
    firstLaunch: stage.firstTaskLaunchedTime,
    gcTime: stage.jvmGcTime,
    shuffleRead: shuffleReadBytes / MIB,
    data: Math.max(inputBytes, shuffleReadBytes, shuffleWriteBytes) / MIB,
    diskSpill: stage.diskBytesSpilled / MIB,
    memorySpill: stage.memoryBytesSpilled / MIB,
    results: stage.resultSize / MIB,
    failureReason: stage.failureReason && maskEmbedded(stage.failureReason)
  };
}
