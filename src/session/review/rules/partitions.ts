import { trans } from '../../../common/translation';
import type { IChange, IMeasuredRun } from '../observation';
import type { IStageRun } from '../run';

export const ADAPTIVE = 'spark.sql.adaptive';
const SHUFFLE_PARTITIONS = 'spark.sql.shuffle.partitions';
const PARALLELISM = 'spark.default.parallelism';

type PartitionSetting = typeof SHUFFLE_PARTITIONS | typeof PARALLELISM;

export function isAdaptive({ spark }: IMeasuredRun): boolean {
  return spark.flag(`${ADAPTIVE}.enabled`) ?? spark.surelySince(3, 2);
}

/** Adaptive execution's sizes may be far under the MiB that ours come in. */
export function sizeInKib(
  { spark }: IMeasuredRun,
  key: string
): number | undefined {
  const [, amount, unit] =
    /^(\d+)([kmgt]?)b?$/.exec(spark.text(key)?.toLowerCase() ?? '') ?? [];
  return amount
    ? Number(amount) * 1024 ** (unit ? 'kmgt'.indexOf(unit) : -1)
    : undefined;
}

/** What gave a stage its number of tasks. `merged` is adaptive execution's doing. */
export function partitionSource(
  run: IMeasuredRun,
  { tasks, shuffleRead, query }: IStageRun
): 'input' | 'code' | 'merged' | PartitionSetting {
  const { spark } = run;
  const partitions = spark.count(SHUFFLE_PARTITIONS, 1) ?? 200;
  if (shuffleRead === 0) {
    return 'input';
  }
  if (query?.fixedCounts.includes(tasks)) {
    return 'code';
  }
  if (tasks === partitions) {
    return SHUFFLE_PARTITIONS;
  }
  if (!query && tasks === spark.count(PARALLELISM, 1)) {
    return PARALLELISM;
  }
  // Without the plan, the sign of merging is parts of about 1 MiB, its least size.
  const isMerged = query
    ? query.isCoalesced
    : isAdaptive(run) &&
      tasks <= Math.ceil(shuffleRead) &&
      shuffleRead < 2 * tasks;
  return isMerged && tasks < partitions ? 'merged' : 'code';
}

export function morePartitions(
  setting: PartitionSetting,
  { tasks }: IStageRun,
  partitions: number
): [advice: string, change: IChange] {
  return [
    trans.__(
      'Split it into %1 tasks, not %2 (%3).',
      partitions,
      tasks,
      setting
    ),
    { partitions, conf: { [setting]: String(partitions) } }
  ];
}

export function codeFixesCount({ tasks }: IStageRun, wanted: number): string {
  return trans.__(
    'The code fixes its number of tasks, as repartition(%1) would, and no setting overrides that: make it %2 there.',
    tasks,
    wanted
  );
}
