import type { IFinding } from '../finding';
import type { ISizing } from '../policy/size-and-count';
import { driverCost, nearMiss, nothingFits } from './alternatives';
import { assumptions } from './assumptions';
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
  ({ session, executor, request }) =>
    settingAdvice(session.spark, executor, request)
];

/** Every finding about a plan. */
export function advise(sizing: ISizing): IFinding[] {
  const advisers = sizing.count > 0 ? ADVISERS : [nothingFits];
  return [
    ...advisers.flatMap(adviser => adviser(sizing)),
    ...assumptions(sizing.session)
  ];
}
