import type { Properties } from '../../common/properties';
import type { IFairQueue, IQueueUsage } from '../../sizing/facts';

/** What YARN's `scheduler` reply says, in the terms of a described cluster. */
export interface ISchedulerFacts {
  /** Live settings. One that is `undefined` cancels a saved value. */
  readonly properties: Properties;
  /** Settings deduced from other figures, which any stated value beats. */
  readonly inferred: Properties;
  readonly fairQueues: readonly IFairQueue[];
  readonly usage: readonly IQueueUsage[];
}

/** Hadoop's "no limit". */
export const UNLIMITED = 2 ** 31 - 1;
