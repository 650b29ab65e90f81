import { distance } from 'fastest-levenshtein';

import { DYNAMIC } from '../sizing/spark/dynamic-allocation';
import { SPARK_KEY_OF_FIELD } from '../sizing/spark/livy-body';
import { SIZE_SETTINGS } from '../sizing/spark/settings';

export type FieldType = 'size' | 'count' | 'text' | 'list' | 'conf';

/** Every field of Livy's `POST /sessions`. It rejects any other. */
export const FIELDS: ReadonlyMap<string, FieldType> = new Map([
  ['executorMemory', 'size'],
  ['driverMemory', 'size'],
  ['executorCores', 'count'],
  ['driverCores', 'count'],
  ['numExecutors', 'count'],
  ['heartbeatTimeoutInSecond', 'count'],
  ['kind', 'text'],
  ['proxyUser', 'text'],
  ['queue', 'text'],
  ['name', 'text'],
  ['ttl', 'text'],
  ['idleTimeout', 'text'],
  ['jars', 'list'],
  ['pyFiles', 'list'],
  ['files', 'list'],
  ['archives', 'list'],
  ['conf', 'conf']
]);

/** What people write for a field or a Spark key, apart from slips of the finger. */
const OTHER_NAMES = new Map([
  ['executorinstances', 'numExecutors'],
  ['executors', 'numExecutors'],
  ['numberofexecutors', 'numExecutors'],
  ['executormem', 'executorMemory'],
  ['drivermem', 'driverMemory'],
  ['config', 'conf'],
  ['configs', 'conf'],
  ['sparkconf', 'conf'],
  ['executormemoryoverhead', 'spark.executor.memoryOverhead'],
  ['drivermemoryoverhead', 'spark.driver.memoryOverhead'],
  ['packages', 'spark.jars.packages']
]);

/** The Spark keys whose misspelling would silently change a session's size. */
const SIZING_KEYS = [
  ...new Set([
    ...SIZE_SETTINGS.keys(),
    ...Object.values(SPARK_KEY_OF_FIELD),
    ...Object.values(DYNAMIC),
    'spark.executor.memoryOverheadFactor',
    'spark.driver.memoryOverheadFactor',
    'spark.memory.offHeap.enabled',
    'spark.yarn.am.cores',
    'spark.task.cpus',
    'spark.default.parallelism',
    'spark.sql.shuffle.partitions'
  ])
];

function simplified(key: string): string {
  return key.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/** The one name that `key` is a slip for, if exactly one is that close. */
function closest(key: string, names: readonly string[]): string | undefined {
  const simple = simplified(key);
  // Two slips in a short name make another word, such as "time" of "name".
  const tolerated = simple.length > 7 ? 2 : 1;
  for (let slips = 0; slips <= tolerated; slips++) {
    const near = names.filter(name => {
      const other = simplified(name);
      const isSwap =
        slips === 1 && [...other].sort().join() === [...simple].sort().join();
      return distance(simple, other) <= (isSwap ? 2 : slips);
    });
    if (near.length > 0) {
      return near.length === 1 ? near[0] : undefined;
    }
  }
  return undefined;
}

/** The field, or the Spark key, that an unknown top-level key plainly means. */
export function meantField(key: string): string | undefined {
  if (/^(spark|livy)\./.test(key.trim())) {
    return key.trim();
  }
  return OTHER_NAMES.get(simplified(key)) ?? closest(key, [...FIELDS.keys()]);
}

/** The Spark key that a key in `conf` is a slip for. */
export function meantSparkKey(key: string): string | undefined {
  return SIZING_KEYS.includes(key)
    ? undefined
    : (closest(key, SIZING_KEYS) ??
        SIZING_KEYS.find(known => known === `spark.${key}`));
}
