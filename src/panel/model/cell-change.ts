import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import type { IChoices } from '../../sizing/request';
import { sparkPropertiesOf } from '../../sizing/spark/livy-body';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { SparkSettings } from '../../sizing/spark/settings';

/** How a new body differs from the cell's present one. */
export interface ICellChange {
  /** Such as "20 GiB → 9.5 GiB". Empty where the sizes and the count stay. */
  readonly summary: string;
  /** The present size, where the new body would replace it. */
  readonly formerSize?: IChoices;
}

export function changeBetween(
  present: ISessionBody,
  next: ISessionBody
): ICellChange {
  const [before, after] = [present, next].map(sizesOf);
  const [heapMoves, coresMove, countMoves] = before.map(
    (value, index) => value !== undefined && value !== after[index]
  );
  const [heap = 0, cores = 0, count = 0] = before;
  const [newHeap = 0, newCores = 0, newCount = 0] = after;
  const parts = [
    heapMoves && `${formatSize(heap)} → ${formatSize(newHeap)}`,
    coresMove && trans._n('%2 → %1 core', '%2 → %1 cores', newCores, cores),
    countMoves &&
      trans._n('%2 → %1 executor', '%2 → %1 executors', newCount, count)
  ];
  return {
    summary: parts.filter(Boolean).join(', '),
    formerSize:
      heapMoves || coresMove
        ? { executorMemory: before[0], executorCores: before[1] }
        : undefined
  };
}

function sizesOf(body: ISessionBody): (number | undefined)[] {
  const spark = new SparkSettings(sparkPropertiesOf(body), undefined);
  return [
    spark.size('spark.executor.memory') || undefined,
    spark.count('spark.executor.cores', 1),
    spark.count('spark.executor.instances', 0)
  ];
}
