import { flagOf, numberOf } from '../../../common/properties';
import { GIB } from '../../../common/units';
import type { INodeGroup } from '../../../sizing/facts';
import { SMALLEST_HEAP, largestHeapFor } from '../../../sizing/policy/profiles';
import type { ISizing } from '../../../sizing/policy/size-and-count';
import { NOTHING, fitsIn, minus, plus } from '../../../sizing/yarn/resources';
import type { IResources } from '../../../sizing/yarn/resources';

/** What Spark keeps of every heap for itself. */
const RESERVED_HEAP = 300;
/** With a fine step on a large cluster, nearly every heap is a step of its own. */
const MOST_STEPS = 48;
/** Past this, the cliffs of the heaps worth having would shrink to a sliver. */
const LARGEST_DRAWN = 32 * GIB;

export type Tenant = 'service' | 'driver' | 'own' | 'other';

/** Nodes that are alike and hold the same containers. */
export interface INodeLayout {
  readonly count: number;
  readonly node: INodeGroup;
  readonly used: IResources;
  readonly containers: readonly { tenant: Tenant; memory: number }[];
}

export type MemoryPart =
  | 'reserved'
  | 'user'
  | 'execution'
  | 'storage'
  | 'overhead'
  | 'offHeap'
  | 'python'
  | 'rounding';

/** The heaps up to `heap` that, like it, give `count` executors. */
export interface IStep {
  readonly from: number;
  readonly heap: number;
  readonly count: number;
}

/** One way in which YARN may place the sessions: each container on the emptiest node. */
export function layOutNodes(sizing: ISizing): INodeLayout[] {
  const { session, share, executor, count } = sizing;
  const { facts, queue, master, masterLabel, executorLabel } = session;
  const layouts: INodeLayout[] = session.executorNodes.map(node => ({
    count: node.count,
    node,
    used: NOTHING,
    containers: []
  }));
  const place = (tenant: Tenant, size: IResources, wanted: number) => {
    for (let left = wanted; left > 0;) {
      const roomOn = (each: INodeLayout) => minus(each.node, each.used);
      const [target] = layouts
        .filter(each => fitsIn(size, roomOn(each), queue.enforcesCores))
        .sort((a, b) => roomOn(b).memory - roomOn(a).memory);
      if (!target) {
        return;
      }
      const taken = Math.min(left, target.count);
      const filled = {
        ...target,
        count: taken,
        used: plus(target.used, size),
        containers: [...target.containers, { tenant, memory: size.memory }]
      };
      const rest = { ...target, count: target.count - taken };
      const parts = rest.count > 0 ? [filled, rest] : [filled];
      layouts.splice(layouts.indexOf(target), 1, ...parts);
      left -= taken;
    }
  };
  for (const service of facts.services) {
    place('service', service, Number(service.label === executorLabel));
  }
  place(
    'driver',
    master.granted,
    masterLabel === executorLabel ? share.apps : 0
  );
  place('own', executor.granted, count);
  place('other', executor.granted, count * (share.apps - 1));
  return layouts;
}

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
    // Spark 3 ignores the setting, but a live cluster's version is not known.
    (session.facts.sparkVersion === undefined || !session.spark.since(3, 0));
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

/** The largest heap that YARN accepts at all. */
export function largestHeap({ session }: ISizing): number {
  return session.heapWithin(session.caps.memory.value);
}

/** The executor count against the heap, at the present cores. */
export function heapSteps(sizing: ISizing): IStep[] {
  const { share, executor } = sizing;
  const top = Math.min(largestHeap(sizing), LARGEST_DRAWN);
  const narrowest = Math.ceil(top / MOST_STEPS / 2);
  const steps: IStep[] = [];
  for (let from = SMALLEST_HEAP; from <= top;) {
    const probe = Math.min(from + narrowest, top);
    const { count } = share.of(probe, executor.cores);
    const heap = largestHeapFor(share, executor.cores, count, probe, top);
    steps.push({ from, heap, count });
    from = heap + 1;
  }
  return steps.filter(step => step.count > 0);
}
