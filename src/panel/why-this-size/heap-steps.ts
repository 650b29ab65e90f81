import { HEAP_STEP, MAX_HEAP, SMALLEST_HEAP } from '../../sizing/policy/heaps';
import { grownHeap } from '../../sizing/policy/profiles';
import type { ISizing } from '../../sizing/policy/size-and-count';

/** On a large cluster nearly every heap is a step of its own, so they widen with it. */
const LEAST_GROWTH = 1.08;

/** The heaps above `from` and up to `heap` that, like it, give `count` executors. */
export interface IStep {
  readonly from: number;
  readonly heap: number;
  readonly count: number;
}

/** The executor count against the heap, at the present cores. */
export function heapSteps({ share, executor: { cores } }: ISizing): IStep[] {
  const steps: IStep[] = [];
  for (let probe = SMALLEST_HEAP; probe <= MAX_HEAP;) {
    const count = share.countFor(probe, cores);
    if (count === 0) {
      break;
    }
    const heap = grownHeap(share, cores, count, probe);
    steps.push({ from: steps.at(-1)?.heap ?? 0, heap, count });
    probe = Math.ceil((heap * LEAST_GROWTH) / HEAP_STEP) * HEAP_STEP;
  }
  return steps;
}
