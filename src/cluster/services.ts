import { maskEmbedded } from '../common/secrets';
import type { IQueueUsage, IService } from '../sizing/facts';
import { THRIFT_SERVER } from './ambari/services';
import { isService, isThriftServer } from './apps';
import type { LivyEntry } from './livy';
import { containersOf, masterLabelOf } from './yarn/facts';
import type { YarnApp } from './yarn/replies';

/**
 * The always-on apps that YARN runs, each with what it never gives back.
 *
 * @param saved - Ambari's services, which tell a Thrift server's least executors.
 */
export function runningServices(
  apps: readonly YarnApp[],
  livy: readonly LivyEntry[],
  usage: readonly IQueueUsage[],
  saved: readonly IService[] = []
): IService[] {
  const thrift = saved.filter(({ name }) => name === THRIFT_SERVER);
  return apps
    .filter(app => app.state === 'RUNNING' && isService(app, livy))
    .map(app => {
      const { master, others } = containersOf(app, usage, apps);
      const least = (thrift.find(each => each.queue === app.queue) ?? thrift[0])
        ?.containers?.count;
      const count = isThriftServer(app)
        ? Math.min(others.count, least ?? 0)
        : others.count;
      return {
        name: maskEmbedded(app.name),
        queue: app.queue,
        label: masterLabelOf(app),
        ...master,
        ...(count > 0 && { containers: { ...others, count } })
      };
    });
}
