import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import { refusal } from '../finding';
import type { IFinding } from '../finding';
import { MIN_HEAP } from './containers';
import {
  DYNAMIC,
  boundRefusals,
  keepsShuffleFiles
} from './dynamic-allocation';
import type { SparkSettings } from './settings';

const HEARTBEAT = 'spark.executor.heartbeatInterval';
const TIMEOUT = 'spark.network.timeout';

/**
 * Why Spark would not start with these settings, on any cluster.
 *
 * @param defaultsKnown - Whether `spark` includes the cluster's own defaults.
 */
export function sparkRefusals(
  spark: SparkSettings,
  defaultsKnown: boolean
): IFinding[] {
  const findings = boundRefusals(spark);
  for (const key of ['spark.executor.memory', 'spark.driver.memory']) {
    if ((spark.size(key) ?? MIN_HEAP) < MIN_HEAP) {
      const message = trans.__(
        'The session will not start: Spark needs at least %1, and reads "%2" as less (%3).',
        formatSize(MIN_HEAP),
        spark.text(key) ?? '',
        key
      );
      findings.push(refusal('heap-too-small', key, message));
    }
  }
  const cores =
    spark.count('spark.executor.cores', 1) ?? (defaultsKnown ? 1 : Infinity);
  const taskCores = spark.count('spark.task.cpus', 1) ?? 1;
  if (cores < taskCores) {
    const message = trans.__(
      'No task could run: each needs %1 cores, and an executor has %2 (spark.task.cpus).',
      taskCores,
      cores
    );
    findings.push(refusal('no-task-slot', 'spark.task.cpus', message));
  }
  const offHeapKey = 'spark.memory.offHeap.size';
  const offHeap = spark.size(offHeapKey) ?? (defaultsKnown ? 0 : undefined);
  if (spark.flag('spark.memory.offHeap.enabled') && offHeap === 0) {
    const message = trans.__(
      'The session will not start: off-heap memory is on, and needs a size with a unit, such as 1g (%1).',
      offHeapKey
    );
    findings.push(refusal('off-heap-without-size', offHeapKey, message));
  }
  const shuffleIsKnown =
    defaultsKnown || spark.flag(DYNAMIC.shuffleService) === false;
  if (
    spark.flag(DYNAMIC.enabled) &&
    shuffleIsKnown &&
    keepsShuffleFiles(spark) === false
  ) {
    const message = trans.__(
      'The session will not start: dynamic allocation needs a shuffle service (%1) or, from Spark 3.0, shuffle tracking (%2).',
      DYNAMIC.shuffleService,
      DYNAMIC.tracking
    );
    findings.push(refusal('dynamic-without-shuffle', DYNAMIC.enabled, message));
  }
  findings.push(...slowHeartbeat(spark));
  return [...spark.problems, ...findings];
}

function slowHeartbeat(spark: SparkSettings): IFinding[] {
  const heartbeat = spark.time(HEARTBEAT, 'ms') ?? 10_000;
  const timeout = spark.time(TIMEOUT, 's') ?? 120_000;
  if (heartbeat < timeout) {
    return [];
  }
  const message = trans.__(
    'The session will not start: executors report every %1 s (%2), which must be under the %3 s of %4.',
    heartbeat / 1000,
    HEARTBEAT,
    timeout / 1000,
    TIMEOUT
  );
  const longer = `${Math.ceil(heartbeat / 1000) * 2}s`;
  return [
    {
      ...refusal(
        'heartbeat-too-slow',
        spark.spelling(HEARTBEAT) ?? TIMEOUT,
        message
      ),
      fix: {
        label: trans.__('Raise the time-out to %1', longer),
        choices: { conf: { [TIMEOUT]: longer } }
      }
    }
  ];
}
