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
        'Spark needs a heap of at least %1, and reads "%2" for %3 as less.',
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
      'No task could run: spark.task.cpus is %1, and an executor has only %2.',
      taskCores,
      cores
    );
    findings.push(refusal('no-task-slot', 'spark.task.cpus', message));
  }
  const offHeapKey = 'spark.memory.offHeap.size';
  const offHeap = spark.size(offHeapKey) ?? (defaultsKnown ? 0 : undefined);
  if (spark.flag('spark.memory.offHeap.enabled') && offHeap === 0) {
    const message = trans.__(
      'Off-heap memory is enabled, so %1 needs a size with a unit, such as 1g.',
      offHeapKey
    );
    findings.push(refusal('off-heap-without-size', offHeapKey, message));
  }
  const shuffleIsKnown =
    defaultsKnown || spark.flag(DYNAMIC.shuffleService) === false;
  if (
    spark.flag(DYNAMIC.enabled) &&
    shuffleIsKnown &&
    !keepsShuffleFiles(spark)
  ) {
    const message = trans.__(
      'Dynamic allocation needs %1 or, from Spark 3.0, %2.',
      DYNAMIC.shuffleService,
      DYNAMIC.tracking
    );
    findings.push(refusal('dynamic-without-shuffle', DYNAMIC.enabled, message));
  }
  return [...spark.problems, ...findings];
}
