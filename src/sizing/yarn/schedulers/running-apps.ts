import { NOTHING } from '../resources';
import { heldIn, lineage } from './queue';
import type { IAdmissionLimit, ILoad, IMasterRequest, IQueue } from './queue';

/** A limit on how many apps run at once, if one is set. */
export interface IAppLimit {
  readonly setting: string;
  readonly maxApps?: number;
}

/** How many of the new sessions have started in or below `path`. */
export function startedIn(
  path: string,
  leaf: IQueue,
  { started, sameUser }: IMasterRequest
): number {
  return path === leaf.path && leaf.placement.isPerUser && !sameUser
    ? 0
    : started;
}

/** The limit on running apps, of a queue above the session or of its user, that makes it wait. */
export function runningAppsHold(
  leaf: IQueue,
  arrival: IMasterRequest,
  load: ILoad,
  limitOf: (path: string) => IAppLimit,
  ofUser: IAppLimit
): IAdmissionLimit | undefined {
  const holds = [
    ...lineage(leaf.path).map(queue => ({
      ...limitOf(queue),
      queue,
      running:
        heldIn(load, queue, '').activeApps + startedIn(queue, leaf, arrival)
    })),
    {
      ...ofUser,
      queue: 'root',
      isOfUser: true,
      running: load.ownApps + (arrival.sameUser ? arrival.started : 0)
    }
  ];
  const hold = holds.find(
    ({ running, maxApps = Infinity }) => running >= maxApps
  );
  return hold && { ...hold, size: NOTHING };
}
