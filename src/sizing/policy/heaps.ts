import { GIB } from '../../common/units';
import { roundDown } from '../yarn/resources';

/** From 32 GiB the JVM loses compressed pointers. */
export const MAX_HEAP = 31 * GIB;
/** Spark's 450 MiB, with room for a JVM that reports less than it was given. */
export const SMALLEST_HEAP = 512;
/** Heaps that we choose are multiples of this, so that they read as 9.5 GiB. */
export const HEAP_STEP = 256;

/** The heap to offer where at most `limit` fits. */
export function roundHeap(limit: number): number {
  return limit < SMALLEST_HEAP ? limit : roundDown(limit, HEAP_STEP);
}
