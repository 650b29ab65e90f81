import { groupNodes, totalOf } from '../../sizing/facts';
import type { IHoldings, INodeGroup, IQueueUsage } from '../../sizing/facts';
import {
  NOTHING,
  minus,
  perResource,
  plus,
  sum
} from '../../sizing/yarn/resources';
import type { IResources } from '../../sizing/yarn/resources';
import { CAPACITY } from '../../sizing/yarn/schedulers/capacity-tree';
import { namesQueue } from '../../sizing/yarn/schedulers/queue';
import { capacityFacts } from './capacity-facts';
import { fairFacts } from './fair-facts';
import type { IYarnReplies } from './read';
import type { YarnApp, YarnContainer, YarnNode } from './replies';
import type { ISchedulerFacts } from './scheduler-facts';

/** YARN's default, for releases whose nodes report no cores. */
const UPSTREAM_VCORES = 8;

/** The FIFO scheduler is one queue with no limit but the nodes. */
const FIFO: ISchedulerFacts = {
  properties: {
    [`${CAPACITY}.root.queues`]: 'default',
    [`${CAPACITY}.maximum-am-resource-percent`]: '1',
    [`${CAPACITY}.resource-calculator`]: 'DefaultResourceCalculator'
  },
  inferred: {},
  fairQueues: [],
  usage: []
};

export interface IYarnFacts {
  readonly nodes: readonly INodeGroup[];
  readonly nodeSizeAssumed: boolean;
  readonly scheduler?: ISchedulerFacts;
}

/** The nodes and queues as they would be once the `replaced` app has ended. */
export function yarnFacts(
  replies: IYarnReplies,
  replaced?: YarnApp
): IYarnFacts {
  const containers = (replaced && replies.replacedContainers) ?? [];
  const freed = new Map<string, IResources>();
  for (const container of containers) {
    const before = freed.get(container.assignedNodeId) ?? NOTHING;
    freed.set(container.assignedNodeId, plus(before, sizeOf(container)));
  }
  const nodes = groupNodes(
    replies.nodes
      .map(node => nodeOf(node, freed.get(node.id)))
      .filter(node => node.memory > 0 && node.vcores > 0)
  );
  const scheduler = schedulerFacts(replies, nodes);
  return {
    nodes,
    nodeSizeAssumed: replies.nodes.some(
      node => node.availableVirtualCores === undefined
    ),
    scheduler:
      scheduler && replaced
        ? {
            ...scheduler,
            usage: scheduler.usage.map(each => less(each, replaced, containers))
          }
        : scheduler
  };
}

/** What an app holds. YARN reports -1 for one that holds nothing. */
export function heldBy({ allocatedMB, allocatedVCores }: YarnApp): IResources {
  return {
    memory: Math.max(allocatedMB, 0),
    vcores: Math.max(allocatedVCores, 0)
  };
}

export function masterLabelOf({
  amNodeLabelExpression: label
}: YarnApp): string {
  return !label || label.startsWith('<') ? '' : label;
}

/** An app's application master: exact if it runs alone, else its queue's average. */
export function masterOf(
  app: YarnApp,
  usage: readonly IQueueUsage[]
): IResources {
  const queues = usage.filter(each => namesQueue(app.queue, each.queue));
  const masters = sum(queues.map(each => each.masters));
  const apps = queues.reduce((all, each) => all + each.activeApps, 0);
  const [total, parts] =
    app.runningContainers > 1 && masters.memory > 0 && apps > 0
      ? [masters, apps]
      : [heldBy(app), Math.max(app.runningContainers, 1)];
  return perResource(name => Math.max(Math.ceil(total[name] / parts), 1));
}

function schedulerFacts(
  { scheduler }: IYarnReplies,
  nodes: readonly INodeGroup[]
): ISchedulerFacts | undefined {
  if (!scheduler) {
    return undefined;
  }
  if ('rootQueue' in scheduler) {
    return fairFacts(scheduler.rootQueue);
  }
  return 'queues' in scheduler
    ? capacityFacts(scheduler, totalOf(nodes.filter(node => !node.label)))
    : FIFO;
}

function sizeOf({ allocatedMB, allocatedVCores }: YarnContainer): IResources {
  return { memory: allocatedMB, vcores: allocatedVCores };
}

function atLeastNothing(size: IResources): IResources {
  return perResource(name => Math.max(size[name], 0));
}

function nodeOf(node: YarnNode, freed?: IResources): INodeGroup {
  const { nodeLabels: labels } = node;
  const used = {
    memory: node.usedMemoryMB,
    vcores: node.usedVirtualCores ?? 0
  };
  return {
    count: 1,
    memory: used.memory + node.availMemoryMB,
    vcores: used.vcores + (node.availableVirtualCores ?? UPSTREAM_VCORES),
    label: typeof labels === 'string' ? labels : (labels?.[0] ?? ''),
    used: freed ? atLeastNothing(minus(used, freed)) : used
  };
}

function less(
  usage: IQueueUsage,
  app: YarnApp,
  containers: readonly YarnContainer[]
): IQueueUsage {
  if (
    !namesQueue(app.queue, usage.queue) ||
    usage.label !== masterLabelOf(app)
  ) {
    return usage;
  }
  const first = containers.find(each => each.containerId.endsWith('_000001'));
  const master = first ? sizeOf(first) : masterOf(app, [usage]);
  const reservedByApp = atLeastNothing({
    memory: app.reservedMB,
    vcores: app.reservedVCores
  });
  const { count = 0, memory = 0 } = usage.reserved ?? {};
  const stillReserved = memory - reservedByApp.memory;
  const reduced = (holdings: IHoldings): IHoldings => ({
    used: atLeastNothing(
      minus(holdings.used, plus(heldBy(app), reservedByApp))
    ),
    masters: atLeastNothing(minus(holdings.masters, master))
  });
  return {
    ...usage,
    ...reduced(usage),
    reserved:
      stillReserved > 0
        ? {
            count: Math.ceil((count * stillReserved) / memory),
            memory: stillReserved
          }
        : undefined,
    activeApps: Math.max(usage.activeApps - 1, 0),
    users: usage.users.map(user =>
      user.name === app.user ? { ...user, ...reduced(user) } : user
    )
  };
}
