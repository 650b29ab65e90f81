import { flagOf, numberOf } from '../../common/properties';
import type { ISizing } from '../../sizing/policy/size-and-count';
import { RESERVED_HEAP } from '../../sizing/spark/containers';

export type MemoryPart =
  | 'reserved'
  | 'user'
  | 'execution'
  | 'storage'
  | 'overhead'
  | 'offHeap'
  | 'python'
  | 'rounding';

/** How an executor's container divides, in MiB. Empty parts are left out. */
export function divideContainer({ session, executor }: ISizing): {
  parts: [MemoryPart, number][];
  isLegacy: boolean;
} {
  const { properties } = session.spark;
  const { heap, overhead, offHeap, python, total, granted } = executor;
  const fraction = (key: string, usual: number) =>
    numberOf(properties, `spark.${key}`) ?? usual;
  const isLegacy =
    (flagOf(properties, 'spark.memory.useLegacyMode') ?? false) &&
    !session.spark.surelySince(3, 0);
  const reserved = isLegacy ? 0 : Math.min(RESERVED_HEAP, heap);
  const unified = (heap - reserved) * fraction('memory.fraction', 0.6);
  const storage = Math.round(
    isLegacy
      ? heap *
          fraction('storage.memoryFraction', 0.6) *
          fraction('storage.safetyFraction', 0.9)
      : unified * fraction('memory.storageFraction', 0.5)
  );
  const execution = Math.round(
    isLegacy
      ? heap *
          fraction('shuffle.memoryFraction', 0.2) *
          fraction('shuffle.safetyFraction', 0.8)
      : unified - storage
  );
  const parts: [MemoryPart, number][] = [
    ['reserved', reserved],
    ['user', heap - reserved - storage - execution],
    ['execution', execution],
    ['storage', storage],
    ['overhead', overhead],
    ['offHeap', offHeap],
    ['python', python],
    ['rounding', granted.memory - total]
  ];
  return { parts: parts.filter(([, size]) => size > 0), isLegacy };
}
