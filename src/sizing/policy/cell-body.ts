import { InputError } from '../../common/input-error';
import type { Json } from '../../common/json';
import { formatSparkSize } from '../../common/units';
import type { IClusterFacts } from '../facts';
import type { IRequest } from '../request';
import { overheadRule, usualOverhead } from '../spark/containers';
import { DYNAMIC, keepsShuffleFiles } from '../spark/dynamic-allocation';
import {
  SPARK_KEY_OF_FIELD,
  confOf,
  mergeBodies,
  sparkPropertiesOf,
  without
} from '../spark/livy-body';
import type { ISessionBody } from '../spark/livy-body';
import { SparkSettings } from '../spark/settings';
import type { IContainer, Session } from '../yarn/session';

export const OVERHEAD = 'spark.executor.memoryOverhead';
export const LEGACY_OVERHEAD = 'spark.yarn.executor.memoryOverhead';
const PARALLELISM = [
  'spark.default.parallelism',
  'spark.sql.shuffle.partitions'
];
const SPECULATION = 'spark.speculation';
const TASKS_PER_CORE = 2;

const ONE_TIB = String(2 ** 40);
/** The guide's settings for files that should be read whole. */
const LARGE_FILE_SETTINGS = {
  'spark.hadoop.io.compression.codecs':
    'org.apache.hadoop.io.compress.GzipCodec',
  'spark.hadoop.mapreduce.input.fileinputformat.split.minsize': ONE_TIB,
  'spark.hadoop.parquet.block.size': ONE_TIB,
  'spark.sql.files.maxPartitionBytes': ONE_TIB,
  'spark.sql.files.openCostInBytes': ONE_TIB
};

/** Whether a body's parallelism is the one that `stragglers` derives. */
export function hasStragglerSettings(body: ISessionBody = {}): boolean {
  const tasks =
    TASKS_PER_CORE * Number(body.executorCores) * Number(body.numExecutors);
  return PARALLELISM.every(key => Number(confOf(body)[key]) === tasks);
}

export function hasLargeFileSettings(body: ISessionBody = {}): boolean {
  return Object.entries(LARGE_FILE_SETTINGS).every(
    ([key, value]) => String(confOf(body)[key]) === value
  );
}

/**
 * Take an executor's size or count under `conf` as the choice that it is.
 *
 * @throws An `InputError` if Spark could not read it.
 */
export function withSizesFromConf(request: IRequest): IRequest {
  const spark = new SparkSettings(request.conf ?? {}, undefined);
  const sizes = {
    executorMemory:
      request.executorMemory ?? spark.size('spark.executor.memory'),
    executorCores:
      request.executorCores ?? spark.count('spark.executor.cores', 1),
    maxExecutors:
      request.maxExecutors ??
      spark.count(DYNAMIC.max, 1) ??
      spark.count('spark.executor.instances', 1)
  };
  if (spark.problems.length > 0) {
    throw new InputError(spark.problems[0].message);
  }
  const set = Object.entries(sizes).filter(([, size]) => size !== undefined);
  return { ...request, ...Object.fromEntries(set) };
}

/**
 * The body before executors are sized: what the user had and what they chose,
 * less whatever is computed anew.
 */
export function baseBody(
  facts: IClusterFacts,
  request: IRequest
): ISessionBody {
  const { kept = {}, driverMemory, queue, largeFiles, stragglers } = request;
  const chosen: Record<string, Json> = {
    ...(driverMemory && { driverMemory: formatSparkSize(driverMemory) }),
    ...(queue && { queue })
  };
  const sizeFields = ['executorMemory', 'executorCores', 'numExecutors'];
  const fields = Object.entries(SPARK_KEY_OF_FIELD);
  const superseded = fields
    .filter(([field]) => sizeFields.includes(field) || field in chosen)
    .map(([, key]): string => key);
  const stale: string[] = [];
  if (hasDerivedOverhead(facts, request)) {
    stale.push(OVERHEAD);
  }
  stale.push(...loweredBounds(facts, request));
  if (stragglers === false && hasStragglerSettings(kept)) {
    stale.push(...PARALLELISM, SPECULATION);
  }
  if (largeFiles === false && hasLargeFileSettings(kept)) {
    stale.push(...Object.keys(LARGE_FILE_SETTINGS));
  }
  // A kept field would silently beat the same setting chosen under `conf`.
  const outvoted = fields
    .filter(([, key]) => request.conf?.[key] !== undefined)
    .map(([field]) => field);
  const conf = mergeBodies(confOf(kept), {
    ...(largeFiles && LARGE_FILE_SETTINGS),
    ...request.conf
  });
  return {
    ...without(kept, [...sizeFields, ...outvoted]),
    ...chosen,
    conf: without(conf, [
      ...superseded,
      ...stale.filter(key => !request.conf?.[key])
    ])
  };
}

/** The body that the cell holds: `base`, and what the executors need. */
export function finishedBody(
  base: ISessionBody,
  session: Session,
  request: IRequest,
  executor: IContainer,
  count: number
): ISessionBody {
  const derived: Record<string, Json> = allocationSettings(
    session,
    request,
    count
  );
  let kept = confOf(base);
  if (
    executor.overhead !== overheadRule(session.spark, 'executor')(executor.heap)
  ) {
    derived[OVERHEAD] = formatSparkSize(executor.overhead);
    kept = without(kept, [LEGACY_OVERHEAD]);
  }
  if (request.stragglers ?? hasStragglerSettings(request.kept)) {
    for (const key of PARALLELISM.filter(each => !request.conf?.[each])) {
      derived[key] = String(TASKS_PER_CORE * executor.cores * count);
    }
    if (request.stragglers) {
      derived[SPECULATION] = 'true';
    }
  }
  const conf = { ...kept, ...derived };
  return {
    executorMemory: formatSparkSize(executor.heap),
    executorCores: executor.cores,
    numExecutors: count,
    ...without(base, ['conf']),
    ...(Object.keys(conf).length > 0 && { conf })
  };
}

function allocationSettings(
  { spark, facts, body }: Session,
  { allocation }: IRequest,
  count: number
): Record<string, Json> {
  const defaultsKnown = !facts.assumed.includes('spark-defaults');
  const enabled =
    spark.flag(DYNAMIC.enabled) ?? (defaultsKnown ? false : undefined);
  const settings: Record<string, Json> = {};
  if (allocation && enabled !== (allocation === 'dynamic')) {
    settings[DYNAMIC.enabled] = String(allocation === 'dynamic');
  }
  if (allocation === 'dynamic' && !keepsShuffleFiles(spark)) {
    const key = spark.since(3, 0) ? DYNAMIC.tracking : DYNAMIC.shuffleService;
    settings[key] = 'true';
  }
  const mayGrow = allocation ? allocation === 'dynamic' : enabled !== false;
  if (mayGrow || DYNAMIC.max in confOf(body)) {
    settings[DYNAMIC.max] = String(count);
  }
  for (const key of mayGrow ? [DYNAMIC.min, DYNAMIC.initial] : []) {
    if ((spark.count(key, 0) ?? 0) > count) {
      settings[key] = String(count);
    }
  }
  return settings;
}

/**
 * Whether the kept overhead is one that an earlier insert wrote: a tenth of
 * the old heap, spelt our way, on a cluster whose own would be no more.
 */
function hasDerivedOverhead(facts: IClusterFacts, request: IRequest): boolean {
  const old = new SparkSettings(
    sparkPropertiesOf(request.kept ?? {}),
    facts.sparkVersion
  );
  const heap = old.size('spark.executor.memory');
  if (
    heap === undefined ||
    old.text(OVERHEAD) !== formatSparkSize(usualOverhead(heap))
  ) {
    return false;
  }
  const otherwise = overheadRule(beneathCell(facts, request), 'executor')(heap);
  return otherwise <= usualOverhead(heap);
}

/** The kept bounds that an earlier insert lowered to its count. */
function loweredBounds(facts: IClusterFacts, request: IRequest): string[] {
  const { kept = {} } = request;
  const count = Number(kept.numExecutors);
  const beneath = beneathCell(facts, request);
  return [DYNAMIC.min, DYNAMIC.initial].filter(
    key =>
      Number(confOf(kept)[key]) === count &&
      (beneath.count(key, 0) ?? 0) > count
  );
}

/** The settings that apply where the cell says nothing. */
function beneathCell(
  facts: IClusterFacts,
  { underlying = {} }: IRequest
): SparkSettings {
  return new SparkSettings(
    { ...facts.properties, ...sparkPropertiesOf(underlying) },
    facts.sparkVersion
  );
}
