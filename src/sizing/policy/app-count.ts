import type { IApp } from '../facts';
import { MAX_APPS } from '../request';
import { namesQueue } from '../yarn/schedulers/queue';
import type { Session } from '../yarn/session';

/** The guide's default, for where the running apps cannot be seen. */
const UNSEEN_APPS = 4;
/** So that a default never takes the whole cluster. */
const FEWEST_APPS = 2;

/** The other apps that take a share of the session's queue, if they can be seen. */
export function neighbours({ facts, queue }: Session): IApp[] | undefined {
  const defaultQueue =
    facts.properties['spark.yarn.queue']?.trim() || 'default';
  return facts.apps?.filter(
    app => !app.role && namesQueue(app.queue ?? defaultQueue, queue.path)
  );
}

/** Where the app count starts, before it is lowered to make something fit. */
export function startingAppCount(session: Session): number {
  const running = neighbours(session)?.length;
  return running === undefined
    ? UNSEEN_APPS
    : Math.min(Math.max(running + 1, FEWEST_APPS), MAX_APPS);
}
