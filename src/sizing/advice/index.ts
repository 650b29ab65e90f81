import { withFix } from '../finding';
import type { IFinding } from '../finding';
import { resized } from '../policy/size-and-count';
import type { ISizing } from '../policy/size-and-count';
import { driverCost, nearMiss } from './alternatives';
import { cautiousCount } from './assumptions';
import { nothingFits } from './nothing-fits';
import { settingAdvice } from './settings';
import {
  borrowedCapacity,
  guideOverAsks,
  masterLimit,
  wholeCluster
} from './sharing';
import {
  loweredSize,
  manyExecutors,
  manyNodes,
  noOversubscription
} from './workload';

/** Looks at a sizing and says what it finds, if anything. */
export type Adviser = (sizing: ISizing) => IFinding[];

const ADVISERS: readonly Adviser[] = [
  guideOverAsks,
  masterLimit,
  wholeCluster,
  borrowedCapacity,
  driverCost,
  nearMiss,
  loweredSize,
  noOversubscription,
  manyExecutors,
  manyNodes,
  cautiousCount,
  ({ session, executor, request }) =>
    settingAdvice(session.spark, executor, request)
];

/** Every finding about a size and count. A fix that leaves no executor is not offered. */
export function advise(sizing: ISizing): IFinding[] {
  if (sizing.count === 0) {
    return nothingFits(sizing);
  }
  return ADVISERS.flatMap(adviser => adviser(sizing)).map(finding =>
    withFix(finding, () => {
      const { fix } = finding;
      // Guarding against stragglers changes no container.
      const isHarmless = !fix || fix.choices.stragglers;
      return isHarmless || resized(sizing, fix.choices).count > 0
        ? fix
        : undefined;
    })
  );
}
