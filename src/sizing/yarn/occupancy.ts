import { NO_HOLDINGS, idleNodes } from '../facts';
import type { INodeGroup, IQueueUsage, IService } from '../facts';
import type { IPlaced } from './packing';
import { afterReservations } from './reservations';
import { perResource } from './resources';
import { queuePaths } from './schedulers';
import { fullPath, namesQueue } from './schedulers/queue';
import type { ILoad } from './schedulers/queue';
import type { Session } from './session';

/** Packing tries every mix of services, so their variety is bounded. */
const MAX_SERVICE_MIXES = 32;

/** What is on the cluster before the sessions start. */
export interface IOccupancy {
  readonly nodes: readonly INodeGroup[];
  /** Containers whose nodes are unknown, and so taken to be the worst. */
  readonly unplaced: readonly IService[];
  readonly load: ILoad;
}

/** The cluster with nothing on it but its services. */
export function idleOccupancy({ facts }: Session): IOccupancy {
  const paths = facts.services.length > 0 ? queuePaths(facts) : [];
  const queues = facts.services.map((service): IQueueUsage => ({
    queue:
      paths.find(path => namesQueue(service.queue, path)) ??
      fullPath(service.queue),
    label: service.label,
    used: service,
    masters: service,
    activeApps: 1,
    users: []
  }));
  return {
    nodes: idleNodes(facts),
    unplaced: facts.services,
    load: { queues, own: () => NO_HOLDINGS }
  };
}

/** The cluster as it was last read, or idle where YARN could not be seen. */
export function presentOccupancy(session: Session): IOccupancy {
  if (!session.facts.usage) {
    return idleOccupancy(session);
  }
  const { nodes, usage } = afterReservations(session.facts);
  return {
    nodes,
    unplaced: [],
    load: {
      queues: usage,
      own: label => ownHoldings(session, label) ?? NO_HOLDINGS
    }
  };
}

/** Who the session runs as on YARN, where that is known. */
export function knownUser({ body, facts }: Session): string | undefined {
  return typeof body.proxyUser === 'string' ? body.proxyUser : facts.user;
}

/** What the session's user holds. If unknown, the queue's heaviest user's. */
export function ownHoldings(
  session: Session,
  label: string
): IQueueUsage['users'][number] | undefined {
  const user = knownUser(session);
  const users = session.facts.usage?.find(
    usage => usage.queue === session.queue.path && usage.label === label
  )?.users;
  return users
    ?.filter(({ name }) => user === undefined || name === user)
    .sort((a, b) => b.used.memory - a.used.memory)[0];
}

/** Services in one partition, as kinds for the packer. */
export function serviceKinds(
  services: readonly IService[],
  label: string
): IPlaced[] {
  const here = services.filter(service => service.label === label);
  const kinds = new Map<string, IPlaced>();
  for (const { memory, vcores } of here) {
    const key = `${memory} ${vcores}`;
    const count = (kinds.get(key)?.count ?? 0) + 1;
    kinds.set(key, { size: { memory, vcores }, count });
  }
  const mixes = [...kinds.values()].reduce(
    (product, kind) => product * (kind.count + 1),
    1
  );
  if (mixes <= MAX_SERVICE_MIXES) {
    return [...kinds.values()];
  }
  const size = perResource(name => Math.max(...here.map(each => each[name])));
  return [{ size, count: here.length }];
}
