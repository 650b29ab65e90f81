import { numberOf } from '../../../common/properties';
import type { IClusterFacts } from '../../facts';
import type { IResources } from '../resources';
import { CapacityQueue } from './capacity';
import { leavesOf } from './capacity-tree';
import { FairQueue, fairLeaves } from './fair';
import { namesQueue, shortName } from './queue';
import type { IQueue } from './queue';

export const SCHEDULER_CLASS = 'yarn.resourcemanager.scheduler.class';
export const FAIR_SCHEDULER =
  'org.apache.hadoop.yarn.server.resourcemanager.scheduler.fair.FairScheduler';

export function isFair({
  properties
}: Pick<IClusterFacts, 'properties'>): boolean {
  return /FairScheduler/.test(properties[SCHEDULER_CLASS] ?? '');
}

export function minimumAllocation({ properties }: IClusterFacts): IResources {
  return {
    memory:
      numberOf(properties, 'yarn.scheduler.minimum-allocation-mb') ?? 1024,
    vcores:
      numberOf(properties, 'yarn.scheduler.minimum-allocation-vcores') ?? 1
  };
}

/** The rules of the queue that a session asks for by `name`. */
export function openQueue(facts: IClusterFacts, name: string): IQueue {
  if (isFair(facts)) {
    return new FairQueue(facts, name);
  }
  const { memory, vcores } = minimumAllocation(facts);
  const step = { memory: Math.max(memory, 1), vcores: Math.max(vcores, 1) };
  return new CapacityQueue(facts, name, step);
}

/** The full path of every queue that takes apps. */
export function queuePaths(facts: IClusterFacts): string[] {
  return isFair(facts) ? fairLeaves(facts) : leavesOf(facts.properties);
}

/** Each queue that takes apps, by a name that YARN accepts for it. */
export function queueNames(facts: IClusterFacts): string[] {
  const paths = queuePaths(facts);
  if (isFair(facts)) {
    return paths.map(shortName);
  }
  // Before Hadoop 3.3 the Capacity scheduler knows a leaf by its last name only.
  return paths.map(path => {
    const last = path.slice(path.lastIndexOf('.') + 1);
    const isUnique = paths.filter(each => namesQueue(last, each)).length === 1;
    return isUnique ? last : path;
  });
}
