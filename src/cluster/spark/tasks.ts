import type { ITaskLoad, ITaskSample } from '../../session/review/run';
import { quantile } from '../../session/review/statistics';
import type { SparkApplication } from './application';
import { MIB, TaskSummary, Tasks } from './replies';
import type { Stage } from './replies';

/** Of a wider stage, only so many of the longest tasks are read. */
const TASKS_LISTED = 500;

/** A stage's tasks, in at most two requests. */
export async function readTasks(
  app: SparkApplication,
  { stageId, attemptId, numTasks }: Stage
): Promise<ITaskSample | undefined> {
  const path = `stages/${stageId}/${attemptId}`;
  const listed = await app.tryGet(
    `${path}/taskList`,
    Tasks,
    'sortBy=-runtime',
    `length=${TASKS_LISTED}`
  );
  const tasks = (listed ?? [])
    .filter(({ status }) => /SUCCESS|FAILED/.test(status))
    .map(({ index, executorId, launchTime = 0, duration, taskMetrics }) => {
      const { executorRunTime: time = 0, inputMetrics: input } =
        taskMetrics ?? {};
      const shuffle = taskMetrics?.shuffleReadMetrics;
      const shuffled = shuffle
        ? shuffle.localBytesRead + shuffle.remoteBytesRead
        : 0;
      return {
        index,
        executor: executorId,
        start: launchTime,
        duration: duration ?? time,
        time,
        records: (input?.recordsRead ?? 0) + (shuffle?.recordsRead ?? 0),
        data: ((input?.bytesRead ?? 0) + shuffled) / MIB
      };
    });
  if (tasks.length === 0) {
    return undefined;
  }
  const middle = (figure: keyof ITaskLoad) =>
    quantile(tasks.map(task => task[figure]));
  const isWhole = tasks.length >= numTasks && tasks.length < TASKS_LISTED;
  const median = (isWhole ? undefined : await readMedian(app, path)) ?? {
    time: middle('time'),
    records: middle('records'),
    data: middle('data')
  };
  return { tasks, median };
}

async function readMedian(
  app: SparkApplication,
  stagePath: string
): Promise<ITaskLoad | undefined> {
  // Spark answers 404 until one of the stage's tasks has succeeded.
  const summary = await app.tryGet(
    `${stagePath}/taskSummary`,
    TaskSummary,
    'quantiles=0.5'
  );
  const { inputMetrics: input, shuffleReadMetrics: shuffle } = summary ?? {};
  return (
    summary && {
      time: summary.executorRunTime,
      records: (input?.recordsRead ?? 0) + (shuffle?.readRecords ?? 0),
      data: ((input?.bytesRead ?? 0) + (shuffle?.readBytes ?? 0)) / MIB
    }
  );
}
