import { oncePer } from '../../common/once-per';
import type { IApp } from '../facts';
import { queuePaths } from './schedulers';
import { fullPath, lastName, parentOf, shortName } from './schedulers/queue';
import { isForServices } from './schedulers/queue-refusals';
import type { Session } from './session';

/**
 * The other apps that take a share of the session's queue, if they can be seen.
 * Where each user has a queue, those in its siblings count too.
 */
export const neighbours = oncePer(
  ({ facts, queue }: Session): IApp[] | undefined => {
    const defaultQueue =
      facts.properties['spark.yarn.queue']?.trim() || 'default';
    const parent = parentOf(queue.path);
    const { isPerUser } = queue.placement;
    const siblings = isPerUser
      ? queuePaths(facts).filter(
          path => parentOf(path) === parent && !isForServices(path)
        )
      : [];
    const names = new Set(
      [queue.path, ...siblings].flatMap(path => [
        path,
        lastName(path),
        shortName(path)
      ])
    );
    return facts.apps?.filter(
      ({ role, queue: name = isPerUser ? queue.path : defaultQueue }) =>
        !role &&
        (names.has(name) ||
          (isPerUser &&
            parentOf(fullPath(name)) === parent &&
            !isForServices(name)))
    );
  }
);
