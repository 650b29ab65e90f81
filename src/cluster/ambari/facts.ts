import { flagOf, numberOf, textOf } from '../../common/properties';
import type { Properties } from '../../common/properties';
import { groupNodes } from '../../sizing/facts';
import type { INodeGroup, IService } from '../../sizing/facts';
import { masterAsk } from '../../sizing/spark/containers';
import { SparkSettings } from '../../sizing/spark/settings';
import { roundUp } from '../../sizing/yarn/resources';
import { wantedProperties } from '../wanted-properties';
import { isDefaultGroup } from './replies';
import type { ConfigVersion, Host } from './replies';

/** What YARN gives a node when nothing is set. */
const UPSTREAM_NODE = { memory: 8192, vcores: 8 };

/** What Ambari has saved about a cluster. */
export interface IAmbariFacts {
  readonly name: string;
  readonly nodes: readonly INodeGroup[];
  readonly nodeSizeAssumed: boolean;
  readonly yarn: Properties;
  /** Absent where Ambari manages no Spark. */
  readonly spark?: Properties;
  readonly thriftServers: readonly IService[];
  /** Whether Livy runs each session as the user who logged in. */
  readonly impersonates: boolean;
  /** NodeManagers that still run on older settings than the saved ones. */
  readonly staleHosts: number;
  readonly usesLabels: boolean;
}

/** @param livyPort - Tells which Spark is meant where several are installed. */
export function ambariFacts(
  name: string,
  hosts: readonly Host[],
  versions: readonly ConfigVersion[],
  livyPort?: string
): IAmbariFacts {
  const saved = new Map<string, Properties>(
    versions
      .filter(isDefaultGroup)
      .flatMap(version => version.configurations)
      .map(({ type, properties }) => [type, properties])
  );
  const yarnSite = saved.get('yarn-site') ?? {};
  const livyOf = (generation: string) =>
    saved.get(`livy${generation}-conf`) ?? saved.get('livy-conf') ?? {};
  const installed = ['3', '2', ''].filter(each =>
    saved.has(`spark${each}-defaults`)
  );
  const generation =
    installed.find(each => livyOf(each)['livy.server.port'] === livyPort) ??
    installed[0];
  const defaults = saved.get(`spark${generation}-defaults`);
  const livy = livyOf(generation);

  const roles = runningRoles(hosts);
  const workers = roles.filter(
    ({ role }) => role.component_name === 'NODEMANAGER'
  );
  const sizeOf = nodeSizes(yarnSite, versions);
  const sizes = workers.map(({ host }) => sizeOf(host));
  return {
    name,
    nodes: groupNodes(
      sizes.map(({ memory, vcores }) => ({
        count: 1,
        memory,
        vcores,
        label: ''
      }))
    ),
    nodeSizeAssumed: sizes.some(size => size.assumed),
    yarn: wantedProperties({ ...yarnSite, ...saved.get('capacity-scheduler') }),
    spark: defaults && wantedProperties({ ...defaults, ...livy }),
    thriftServers: roles
      .filter(({ role }) => /^SPARK\d?_THRIFTSERVER$/.test(role.component_name))
      .map(({ role }) => {
        const digit = /\d/.exec(role.component_name)?.[0] ?? '';
        const settings = saved.get(`spark${digit}-thrift-sparkconf`) ?? {};
        return thriftServer(wantedProperties(settings), yarnSite);
      }),
    impersonates:
      flagOf(livy, 'livy.impersonation.enabled') === true &&
      textOf(livy, 'livy.server.auth.type') !== undefined,
    staleHosts: workers.filter(({ role }) => role.stale_configs).length,
    usesLabels: flagOf(yarnSite, 'yarn.node-labels.enabled') ?? false
  };
}

/** The components that are in service, on hosts that still report. */
function runningRoles(hosts: readonly Host[]) {
  const running = [];
  for (const host of hosts) {
    for (const { HostRoles: role } of host.host_components) {
      if (
        host.Hosts.host_state !== 'HEARTBEAT_LOST' &&
        (role.state ?? 'STARTED') === 'STARTED' &&
        (role.desired_admin_state ?? 'INSERVICE') === 'INSERVICE'
      ) {
        running.push({ host, role });
      }
    }
  }
  return running;
}

/** Each host's YARN size, under its config group's overrides. */
function nodeSizes(yarnSite: Properties, versions: readonly ConfigVersion[]) {
  const read = (overrides: Properties) => {
    const valueOf = (name: string) => {
      const key = `yarn.nodemanager.resource.${name}`;
      const value =
        `DELETED_${key}` in overrides
          ? undefined
          : (numberOf(overrides, key) ?? numberOf(yarnSite, key));
      return value && value > 0 ? value : undefined;
    };
    return { memory: valueOf('memory-mb'), vcores: valueOf('cpu-vcores') };
  };
  const byHost = new Map<string, ReturnType<typeof read>>();
  for (const group of versions.filter(each => !isDefaultGroup(each))) {
    const site = group.configurations.find(({ type }) => type === 'yarn-site');
    if (site) {
      const size = read(site.properties);
      group.hosts?.forEach(host => byHost.set(host, size));
    }
  }
  const usual = read({});
  return ({ Hosts: host }: Host) => {
    const { memory, vcores } = byHost.get(host.host_name) ?? usual;
    return {
      memory: memory ?? UPSTREAM_NODE.memory,
      // The guide's rule, for where YARN's own figure is unknown.
      vcores:
        vcores ?? (host.cpu_count ? host.cpu_count * 2 : UPSTREAM_NODE.vcores),
      assumed: !memory || !vcores
    };
  };
}

function thriftServer(settings: Properties, yarnSite: Properties): IService {
  // A Thrift server cannot run in cluster mode.
  const { total, cores } = masterAsk(
    new SparkSettings(
      { ...settings, 'livy.spark.deploy-mode': 'client' },
      undefined
    )
  );
  const step = numberOf(yarnSite, 'yarn.scheduler.minimum-allocation-mb');
  return {
    name: 'Thrift server',
    queue: textOf(settings, 'spark.yarn.queue') ?? 'thriftsvr',
    label: '',
    memory: roundUp(total, step || 1024),
    vcores: cores
  };
}
