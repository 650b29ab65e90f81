import { firstSet, listOf, numberOf, textOf } from '../../../common/properties';
import type { Properties } from '../../../common/properties';
import { trans } from '../../../common/translation';
import { isAtLeast } from '../../../common/versions';
import { idleNodes } from '../../facts';
import type { IClusterFacts } from '../../facts';
import { refusal } from '../../finding';
import type { IFinding } from '../../finding';
import type { IResources } from '../resources';
import type { Calculator } from './calculator';
import {
  CAPACITY,
  leavesOf,
  parseResourceList,
  partitionKey,
  sizesDownTo
} from './capacity-tree';
import { lineage, namesQueue, shortName } from './queue';
import type { IQueue } from './queue';

// What a Capacity queue accepts at all, however much room it has.

/** Any partition with nodes in it, to tell whether a capacity is zero. */
const SOME_PARTITION: IResources = { memory: 2 ** 30, vcores: 2 ** 20 };

/** A setting's names from a queue up to the root. */
function keysUpwards(path: string, name: string): string[] {
  return lineage(path)
    .reverse()
    .map(each => `${CAPACITY}.${each}.${name}`);
}

/** A queue's setting, or else its nearest ancestor's. */
export function inherited(
  properties: Properties,
  path: string,
  name: string
): string | undefined {
  const key = firstSet(properties, keysUpwards(path, name));
  return key && textOf(properties, key);
}

export function mayUseLabel(
  properties: Properties,
  path: string,
  label: string
): boolean {
  // The root may use every label. A lone space is how a queue says "none".
  const key = keysUpwards(path, 'accessible-node-labels')
    .slice(0, -1)
    .find(each => properties[each] !== undefined);
  const allowed = key ? listOf(properties, key) : ['*'];
  return !label || allowed.includes('*') || allowed.includes(label);
}

export function maxContainerOf(
  { properties, hadoopVersion }: IClusterFacts,
  path: string
): IQueue['maxContainer'] {
  // Older releases check requests against the cluster's maximum alone.
  if (!isAtLeast(hadoopVersion, 3, 1)) {
    return undefined;
  }
  const capOf = (resource: keyof IResources, suffix: string) => {
    const keys = keysUpwards(path, 'maximum-allocation').flatMap(list => [
      list,
      list + suffix
    ]);
    const key = firstSet(properties, keys) ?? '';
    const value =
      parseResourceList(properties[key])?.[resource] ??
      numberOf(properties, key);
    return { key, value: value && value > 0 ? value : Infinity };
  };
  const memory = capOf('memory', '-mb');
  const vcores = capOf('vcores', '-vcores');
  return {
    size: { memory: memory.value, vcores: vcores.value },
    settings: { memory: memory.key, vcores: vcores.key }
  };
}

/** Why YARN refuses any app that asks for the queue `name`, if it does. */
export function entryRefusal(
  facts: IClusterFacts,
  name: string,
  calculator: Calculator
): IFinding | undefined {
  const leaves = leavesOf(facts.properties);
  const matches = leaves.filter(leaf => namesQueue(name, leaf));
  if (matches.length === 1) {
    return (
      stopped(facts, matches[0]) ??
      withoutCapacity(facts, matches[0], calculator)
    );
  }
  const message =
    matches.length > 1
      ? trans.__(
          'Several queues are called "%1". Give the full name: %2.',
          name,
          matches.join(', ')
        )
      : trans.__(
          'No queue called "%1" takes apps. The queues that do: %2.',
          name,
          leaves.map(shortName).join(', ')
        );
  return refusal('unknown-queue', 'spark.yarn.queue', message);
}

function stopped(
  { properties }: IClusterFacts,
  path: string
): IFinding | undefined {
  const setting = keysUpwards(path, 'state').find(key =>
    /STOPPED|DRAINING/i.test(properties[key] ?? '')
  );
  if (!setting) {
    return undefined;
  }
  const message = trans.__(
    'Queue %1 is stopped (%2), so YARN refuses new apps there. Choose another queue.',
    shortName(path),
    setting
  );
  return refusal('queue-stopped', setting, message);
}

/** Unless it is set, the number of apps that a queue takes follows its capacity. */
function withoutCapacity(
  facts: IClusterFacts,
  path: string,
  calculator: Calculator
): IFinding | undefined {
  const { properties, hadoopVersion } = facts;
  const maxAppsKey = `${CAPACITY}.${path}.maximum-applications`;
  const maxApps =
    numberOf(properties, maxAppsKey) ??
    numberOf(properties, `${CAPACITY}.global-queue-max-application`);
  const labels = isAtLeast(hadoopVersion, 3, 4)
    ? idleNodes(facts).map(node => node.label)
    : [];
  const isEmpty = (label: string) =>
    sizesDownTo(path, label, SOME_PARTITION, properties, calculator).at(-1)
      ?.guaranteed.memory === 0;
  if (maxApps === undefined ? !['', ...labels].every(isEmpty) : maxApps !== 0) {
    return undefined;
  }
  const message = trans.__(
    'Queue %1 has no capacity, so YARN refuses new apps there. Choose another queue.',
    shortName(path)
  );
  const setting =
    maxApps === 0 ? maxAppsKey : partitionKey(path, '', 'capacity');
  return refusal('queue-without-capacity', setting, message);
}
