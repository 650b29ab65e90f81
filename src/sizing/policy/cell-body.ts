import { InputError } from '../../common/input-error';
import type { Json } from '../../common/json';
import { GIB, formatSparkSize } from '../../common/units';
import type { IClusterFacts } from '../facts';
import type { IRequest } from '../request';
import {
  isClientMode,
  isLowOverhead,
  overheadRule,
  pinnedOverheadKey,
  usualOverhead
} from '../spark/containers';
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
const DRIVER_OVERHEAD = 'spark.driver.memoryOverhead';
/** Stated where the cluster's own cannot be read, since that may be any size. */
const STATED_DRIVER = 2 * GIB;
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
  const { kept = {}, queue, largeFiles, stragglers } = request;
  const hasDriver =
    request.conf?.['spark.driver.memory'] ??
    settingsOf(facts, request, kept).text('spark.driver.memory');
  const driverMemory =
    request.driverMemory ??
    (knowsDefaults(facts) || hasDriver ? undefined : STATED_DRIVER);
  const chosen: Record<string, Json> = {
    ...(driverMemory && { driverMemory: formatSparkSize(driverMemory) }),
    ...(queue && { queue })
  };
  const sizeFields = ['executorMemory', 'executorCores', 'numExecutors'];
  const fields = Object.entries(SPARK_KEY_OF_FIELD);
  const superseded = fields
    .filter(([field]) => sizeFields.includes(field) || field in chosen)
    .map(([, key]): string => key);
  const stale = [
    ...derivedOverheads(facts, request),
    ...loweredBounds(facts, request)
  ];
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
  if (!knowsDefaults(session.facts)) {
    const { spark, master } = session;
    if (!pinnedOverheadKey(spark, 'executor')) {
      derived[OVERHEAD] = formatSparkSize(executor.overhead);
    }
    if (!pinnedOverheadKey(spark, 'driver') && !isClientMode(spark)) {
      derived[DRIVER_OVERHEAD] = formatSparkSize(master.overhead);
    }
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
  const enabled =
    spark.flag(DYNAMIC.enabled) ?? (knowsDefaults(facts) ? false : undefined);
  const settings: Record<string, Json> = {};
  if (allocation && enabled !== (allocation === 'dynamic')) {
    settings[DYNAMIC.enabled] = String(allocation === 'dynamic');
  }
  const keepsShuffle = keepsShuffleFiles(spark);
  const isKeptOn = !allocation && enabled && DYNAMIC.enabled in confOf(body);
  if (
    allocation === 'dynamic'
      ? !keepsShuffle
      : isKeptOn && keepsShuffle === undefined
  ) {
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
 * The kept overheads that an earlier insert wrote, and that must follow the new
 * heaps: spelt our way, and just what the old heap would get without them.
 */
function derivedOverheads(facts: IClusterFacts, request: IRequest): string[] {
  const { kept = {} } = request;
  const conf = confOf(kept);
  const roles = [
    'executor',
    ...(knowsDefaults(facts) ? [] : (['driver'] as const))
  ] as const;
  return roles.flatMap(role => {
    const key = `spark.${role}.memoryOverhead`;
    if (!(key in conf)) {
      return [];
    }
    const old = settingsOf(facts, request, {
      ...kept,
      conf: without(conf, [key])
    });
    const heap = old.size(`spark.${role}.memory`) ?? 0;
    const own = overheadRule(old, role)(heap);
    const written = isLowOverhead(own, heap) ? usualOverhead(heap) : own;
    return heap > 0 && conf[key] === formatSparkSize(written) ? [key] : [];
  });
}

/** The kept bounds that an earlier insert lowered to its count. */
function loweredBounds(facts: IClusterFacts, request: IRequest): string[] {
  const { kept = {} } = request;
  const count = Number(kept.numExecutors);
  const beneath = settingsOf(facts, request, {});
  return [DYNAMIC.min, DYNAMIC.initial].filter(
    key =>
      Number(confOf(kept)[key]) === count &&
      (beneath.count(key, 0) ?? 0) > count
  );
}

/** The settings that a cell with this body would get. */
function settingsOf(
  facts: IClusterFacts,
  { underlying }: IRequest,
  body: ISessionBody
): SparkSettings {
  return new SparkSettings(
    {
      ...facts.properties,
      ...sparkPropertiesOf(mergeBodies(underlying, body))
    },
    facts.sparkVersion
  );
}

export function knowsDefaults({ assumed }: IClusterFacts): boolean {
  return !assumed.includes('spark-defaults');
}
