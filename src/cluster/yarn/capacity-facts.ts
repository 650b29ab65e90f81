import { oncePer } from '../../common/once-per';
import type { IQueueUsage } from '../../sizing/facts';
import { NOTHING } from '../../sizing/yarn/resources';
import type { IResources } from '../../sizing/yarn/resources';
import { SCHEDULER_CLASS } from '../../sizing/yarn/schedulers';
import {
  CAPACITY,
  creationOf,
  partitionKey
} from '../../sizing/yarn/schedulers/capacity/tree';
import { wantedProperties } from '../wanted-properties';
import type { CapacityPartition, CapacityReply } from './capacity-reply';
import { UNLIMITED } from './scheduler-facts';
import type { ISchedulerFacts } from './scheduler-facts';

const CALCULATORS = 'org.apache.hadoop.yarn.util.resource';
const CAPACITY_SCHEDULER =
  'org.apache.hadoop.yarn.server.resourcemanager.scheduler.capacity.CapacityScheduler';

type Settings = Record<string, string | undefined>;

/** @param cluster - The size of the default partition. */
export function capacityFacts(
  root: CapacityReply,
  cluster: IResources
): ISchedulerFacts {
  const properties: Settings = { [SCHEDULER_CLASS]: CAPACITY_SCHEDULER };
  const inferred: Settings = {};
  const usage: IQueueUsage[] = [];
  const leaves: CapacityReply[] = [];
  const visit = (queue: CapacityReply, path: string) => {
    const names = queue.queues.map(child => child.queueName.split('.').at(-1));
    properties[`${CAPACITY}.${path}.queues`] = names.join(',') || undefined;
    Object.assign(properties, autoCreation(queue, path));
    if (queue.queues.length === 0 && !creationOf(properties, path)) {
      leaves.push(queue);
      usage.push(...usageOf(queue, path));
      Object.assign(properties, leafSettings(queue, path));
      Object.assign(inferred, inferredMasterShare(queue, path, cluster));
    }
    queue.queues.forEach((child, index) => {
      const childPath = `${path}.${names[index]}`;
      Object.assign(properties, queueSettings(child, childPath, queue.queues));
      visit(child, childPath);
    });
  };
  visit(root, 'root');

  if (leaves.some(leaf => leaf.preemptionDisabled === false)) {
    properties['yarn.resourcemanager.scheduler.monitor.enable'] = 'true';
  }
  const enforcesCores = inferCoreEnforcement(leaves, cluster);
  if (enforcesCores !== undefined) {
    properties[`${CAPACITY}.resource-calculator`] =
      `${CALCULATORS}.${enforcesCores ? 'Dominant' : 'Default'}ResourceCalculator`;
  }
  Object.assign(inferred, allocationBounds(leaves));
  return { properties, inferred, fairQueues: [], usage };
}

function autoCreation(queue: CapacityReply, path: string): Settings {
  const prefix = `${CAPACITY}.${path}`;
  const flexible = `${prefix}.auto-queue-creation-v2`;
  const templates = [
    [`${prefix}.leaf-queue-template`, queue.leafQueueTemplate],
    [`${flexible}.template`, queue.autoQueueTemplateProperties],
    [`${flexible}.leaf-template`, queue.autoQueueLeafTemplateProperties],
    [`${flexible}.parent-template`, queue.autoQueueParentTemplateProperties]
  ] as const;
  const settings = templates.flatMap(([start, template]) =>
    template.map(({ name, value }) => [
      `${start}.${name.replace(/^.*leaf-queue-template\./, '')}`,
      value
    ])
  );
  return {
    ...(settings.length > 0 &&
      wantedProperties(Object.fromEntries(settings) as Settings)),
    ...(queue.autoCreateChildQueueEnabled && {
      [`${prefix}.auto-create-child-queue.enabled`]: 'true'
    }),
    ...(queue.autoCreationEligibility === 'flexible' && {
      [`${flexible}.enabled`]: 'true'
    })
  };
}

/** Hadoop 2.7 has no figures by partition. */
function partitionsOf(queue: CapacityReply): CapacityPartition[] {
  const { capacities, capacity, maxCapacity } = queue;
  return capacities.length > 0
    ? capacities
    : [{ partitionName: '', capacity, maxCapacity }];
}

function resourceList({ memory, vcores }: IResources): string {
  return `[memory=${memory},vcores=${vcores}]`;
}

/** Undo a 32-bit float's noise, such as 30.000002 for 30. */
function decimal(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** How siblings' capacities are given in each partition. */
const kindsIn = oncePer((family: CapacityReply[]) => {
  const partitions = family.flatMap(partitionsOf);
  const labelsOf = (test: (each: CapacityPartition) => unknown) =>
    new Set(partitions.filter(test).map(each => each.partitionName));
  const absolute = labelsOf(each => each.configuredMinResource?.memory);
  const weighted = labelsOf(each => (each.weight ?? -1) > 0);
  const percent = labelsOf(
    each => (each.weight ?? -1) < 0 && each.capacity > 0
  );
  return (label: string) => ({
    isAbsolute: absolute.has(label),
    isMixed: weighted.has(label) && percent.has(label)
  });
});

function queueSettings(
  queue: CapacityReply,
  path: string,
  family: CapacityReply[]
): Settings {
  const { state, nodeLabels, maxParallelApps = UNLIMITED } = queue;
  const settings: Settings = {
    [`${CAPACITY}.${path}.state`]: state === 'RUNNING' ? undefined : state,
    [`${CAPACITY}.${path}.accessible-node-labels`]: nodeLabels.includes('*')
      ? '*'
      : nodeLabels.join(',') || ' ',
    ...(maxParallelApps < UNLIMITED && {
      [`${CAPACITY}.${path}.max-parallel-apps`]: String(maxParallelApps)
    })
  };
  for (const partition of partitionsOf(queue)) {
    const { partitionName: label, effectiveMinResource: least } = partition;
    const { effectiveMaxResource: most, weight = -1 } = partition;
    const { isAbsolute, isMixed } = kindsIn(family)(label);
    const [capacity, maximum] =
      (isAbsolute || isMixed) && least && most
        ? [resourceList(least), resourceList(most)]
        : [
            weight > 0 ? `${weight}w` : decimal(partition.capacity),
            decimal(partition.maxCapacity)
          ];
    settings[partitionKey(path, label, 'capacity')] = capacity;
    settings[partitionKey(path, label, 'maximum-capacity')] = maximum;
  }
  return settings;
}

function leafSettings(leaf: CapacityReply, path: string): Settings {
  const prefix = `${CAPACITY}.${path}`;
  const { userLimitFactor, maximumAllocation, maxApplications } = leaf;
  const label = leaf.defaultNodeLabelExpression;
  const settings: Settings = {
    [`${prefix}.user-limit-factor`]: userLimitFactor?.toString(),
    [`${prefix}.default-node-label-expression`]: label?.startsWith('<')
      ? undefined
      : label,
    [`${prefix}.disable_preemption`]: leaf.preemptionDisabled?.toString(),
    ...(maximumAllocation && {
      [`${prefix}.maximum-allocation`]: resourceList(maximumAllocation)
    }),
    ...(leaf.capacity === 0 && {
      [`${prefix}.maximum-applications`]: maxApplications?.toString()
    })
  };
  for (const { partitionName, maxAMLimitPercentage } of leaf.capacities) {
    if (maxAMLimitPercentage) {
      settings[
        partitionKey(path, partitionName, 'maximum-am-resource-percent')
      ] = decimal(maxAMLimitPercentage / 100);
    }
  }
  return settings;
}

/** Hadoop 2.7 gives the limit on application masters, but not its fraction. */
function inferredMasterShare(
  { AMResourceLimit, absoluteMaxCapacity = 100, capacities }: CapacityReply,
  path: string,
  cluster: IResources
): Settings {
  const reachable = (cluster.memory * absoluteMaxCapacity) / 100;
  if (capacities.length > 0 || !AMResourceLimit || reachable === 0) {
    return {};
  }
  const part = Math.floor((AMResourceLimit.memory / reachable) * 1e4) / 1e4;
  return {
    [partitionKey(path, '', 'maximum-am-resource-percent')]: String(
      Math.min(part, 1)
    )
  };
}

/**
 * No field names the calculator. Scheduling by memory alone books one core for
 * any container and for any limit, so more than one gives the other away.
 */
function inferCoreEnforcement(
  leaves: CapacityReply[],
  cluster: IResources
): boolean | undefined {
  const booksCores = leaves.some(
    ({ AMResourceLimit, resourcesUsed, numContainers, reservedContainers }) =>
      (AMResourceLimit?.vcores ?? 0) > 1 ||
      (resourcesUsed?.vcores ?? 0) >
        (numContainers ?? Infinity) + reservedContainers
  );
  const wouldShow = leaves.some(
    ({ AMResourceLimit: limit }) =>
      limit && (limit.memory / cluster.memory) * cluster.vcores >= 2
  );
  return booksCores || (wouldShow ? false : undefined);
}

function allocationBounds(leaves: CapacityReply[]): Settings {
  const bounds = leaves
    .flatMap(leaf => leaf.capacities)
    .flatMap(each => each.configuredMinResource?.resourceInformations ?? [])
    .filter(
      each => each.minimumAllocation > 0 && each.maximumAllocation < UNLIMITED
    );
  const settings: Settings = {};
  for (const [name, suffix] of [
    ['memory-mb', 'mb'],
    ['vcores', 'vcores']
  ]) {
    const found = bounds.find(each => each.name === name);
    if (found) {
      const prefix = 'yarn.scheduler';
      settings[`${prefix}.minimum-allocation-${suffix}`] = String(
        found.minimumAllocation
      );
      settings[`${prefix}.maximum-allocation-${suffix}`] = String(
        found.maximumAllocation
      );
    }
  }
  return settings;
}

function usageOf(leaf: CapacityReply, queue: string): IQueueUsage[] {
  const byPartition = (
    resources: CapacityReply['resources'],
    used?: IResources,
    amUsed?: IResources
  ): CapacityReply['resources'] =>
    resources.length > 0 ? resources : [{ partitionName: '', used, amUsed }];
  return byPartition(leaf.resources, leaf.resourcesUsed, leaf.usedAMResource)
    .map(({ partitionName: label, used, amUsed, reserved }): IQueueUsage => ({
      queue,
      label,
      used: used ?? NOTHING,
      masters: amUsed ?? NOTHING,
      activeApps: label ? 0 : leaf.numActiveApplications,
      users: leaf.users.flatMap(user =>
        byPartition(user.resources, user.resourcesUsed, user.AMResourceUsed)
          .filter(each => each.partitionName === label)
          .map(each => ({
            name: user.username,
            used: each.used ?? NOTHING,
            masters: each.amUsed ?? NOTHING
          }))
      ),
      ...(reserved?.memory && {
        reserved: {
          count: Math.max(leaf.reservedContainers, 1),
          memory: reserved.memory
        }
      })
    }))
    .filter(
      each => each.used.memory + each.masters.memory + each.activeApps > 0
    );
}
