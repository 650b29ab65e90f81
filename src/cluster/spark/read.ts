import type * as v from 'valibot';

import { maskEmbedded } from '../../common/secrets';
import type { IRun, IStageRun, ITaskSpread } from '../../session/review/run';
import { standsOut } from '../../session/review/thresholds';
import type { Client } from '../client';
import { wantedProperties } from '../wanted-properties';
import {
  Application,
  Environment,
  Executors,
  Stages,
  TaskSummary,
  Tasks
} from './replies';
import type { Stage } from './replies';

/** Only the heaviest stages are looked into, which bounds the requests. */
const STAGES_INSPECTED = 8;
const LONGEST_TASKS = 10;
const MIB = 2 ** 20;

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
  const isProxy = client.address.includes('/proxy/');
  // Without this, a secured proxy shows anyone but the owner a warning page.
  const withQuery = (path: string, ...query: string[]) => {
    const all = [...query, ...(isProxy ? ['proxyapproved=true'] : [])];
    return all.length > 0 ? `${path}?${all.join('&')}` : path;
  };
  let done = 0;
  let total = 4 + STAGES_INSPECTED;
  const counted = async <T>(work: Promise<T>) => {
    const result = await work;
    onProgress(++done, total);
    return result;
  };

  const root = `/api/v1/applications/${encodeURIComponent(appId)}`;
  const { name, attempts } = await counted(
    client.get(withQuery(root), Application)
  );
  const [attempt] = attempts;
  // The live UI lists no attempt; the History Server needs the latest one named.
  const base = attempt.attemptId
    ? `${root}/${encodeURIComponent(attempt.attemptId)}`
    : root;
  const [environment, executors, allStages] = await Promise.all([
    counted(client.get(withQuery(`${base}/environment`), Environment)),
    counted(client.get(withQuery(`${base}/allexecutors`), Executors)),
    counted(client.get(withQuery(`${base}/stages`), Stages))
  ]);

  const stages = allStages.filter(each => !/SKIPPED|PENDING/.test(each.status));
  const heaviest = stages
    .filter(stage => stage.numTasks > 1)
    .sort((a, b) => b.executorRunTime - a.executorRunTime)
    .slice(0, STAGES_INSPECTED);
  total = done + heaviest.length;
  const spreads = await Promise.all(
    heaviest.map(({ stageId, attemptId }) =>
      counted(
        readSpread(client, (path, ...query) =>
          withQuery(`${base}/stages/${stageId}/${attemptId}/${path}`, ...query)
        )
      )
    )
  );

  const properties = Object.fromEntries(environment.sparkProperties);
  const master = properties['spark.master'] ?? '';
  const isLocal = /^local(\[|$)/.test(master);
  return {
    appId,
    name: maskEmbedded(name),
    sparkVersion: attempt.appSparkVersion,
    duration: attempt.completed
      ? attempt.duration
      : Date.now() - (attempt.startTime ?? Date.now()),
    settings: { ...wantedProperties(properties), 'spark.master': master },
    executors: executors
      .filter(({ id }) => (id === 'driver') === isLocal)
      .map(executorOf)
      .sort((a, b) => Number(a.id) - Number(b.id)),
    stages: stages.map(stage =>
      stageOf(stage, spreads[heaviest.indexOf(stage)])
    )
  };
}

async function readSpread(
  client: Client,
  pathOf: (path: string, ...query: string[]) => string
): Promise<ITaskSpread | undefined> {
  // Spark answers 404 until one of the stage's tasks has succeeded.
  const summary = await client.tryGet(
    pathOf('taskSummary', 'quantiles=0.5,1.0'),
    TaskSummary
  );
  if (!summary) {
    return undefined;
  }
  const [medianTime, longestTime] = summary.executorRunTime;
  const recordsAt = (quantile: 0 | 1) =>
    (summary.inputMetrics?.recordsRead[quantile] ?? 0) +
    (summary.shuffleReadMetrics?.readRecords[quantile] ?? 0);
  const tasks = standsOut(longestTime, medianTime)
    ? await client.tryGet(
        pathOf('taskList', 'sortBy=-runtime', `length=${LONGEST_TASKS}`),
        Tasks
      )
    : [];
  return {
    medianTime,
    longestTime,
    medianRecords: recordsAt(0),
    mostRecords: recordsAt(1),
    longest: (tasks ?? []).map(task => ({
      executor: task.executorId,
      time: task.taskMetrics?.executorRunTime ?? 0
    }))
  };
}

function executorOf(executor: v.InferOutput<typeof Executors>[number]) {
  const peak = executor.peakMemoryMetrics?.JVMHeapMemory ?? 0;
  return {
    id: executor.id,
    cores: executor.totalCores,
    tasks: executor.totalTasks,
    failedTasks: executor.failedTasks,
    taskTime: executor.totalDuration,
    gcTime: executor.totalGCTime,
    peakHeap: peak > 0 ? peak / MIB : undefined,
    addedAt: executor.addTime ?? 0,
    removedAt: executor.removeTime,
    removeReason: executor.removeReason && maskEmbedded(executor.removeReason)
  };
}

function stageOf(stage: Stage, spread: ITaskSpread | undefined): IStageRun {
  const { submissionTime: start, completionTime: end } = stage;
  const { inputBytes, shuffleReadBytes, shuffleWriteBytes } = stage;
  return {
    id: stage.stageId,
    name: stage.name,
    tasks: stage.numTasks,
    taskTime: stage.executorRunTime,
    wallTime: start && end ? end - start : 0,
    gcTime: stage.jvmGcTime,
    readsShuffle: shuffleReadBytes > 0,
    data: Math.max(inputBytes, shuffleReadBytes, shuffleWriteBytes) / MIB,
    diskSpill: stage.diskBytesSpilled / MIB,
    failureReason: stage.failureReason,
    spread
  };
}
