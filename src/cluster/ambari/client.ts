import type { Client } from '../client';
import {
  Clusters,
  ConfigGroups,
  ConfigVersions,
  Hosts,
  StackVersions,
  componentsOf
} from './replies';
import type { ConfigGroup, ConfigVersion, Host, StackVersion } from './replies';
import { HIVE_INTERACTIVE } from './services';

/** Each Spark and Livy has a service of its own: SPARK, SPARK2, SPARK3 and so on. */
const everyGeneration = (name: string) =>
  ['', ...'23456789'].map(digit => name.replace('#', digit));

const SERVICES = `service_name.in(YARN,${['SPARK#', 'LIVY#'].flatMap(everyGeneration).join()})`;
const COMPONENTS = [
  'NODEMANAGER',
  'RESOURCEMANAGER',
  HIVE_INTERACTIVE,
  ...['SPARK#_THRIFTSERVER', 'LIVY#_SERVER'].flatMap(everyGeneration)
];
const HOSTS_QUERY = [
  `host_components/HostRoles/component_name.in(${COMPONENTS.join()})`,
  'fields=' +
    [
      'Hosts/host_state',
      'Hosts/cpu_count',
      'host_components/HostRoles/component_name',
      'host_components/HostRoles/state',
      'host_components/HostRoles/desired_admin_state',
      'host_components/HostRoles/stale_configs'
    ].join(',')
].join('&');
const HISTORY_FIELDS =
  'service_config_version,user,group_id,group_name,is_current,createtime,service_name,service_config_version_note';
const STACK_FIELDS =
  'ClusterStackVersions/state,repository_versions/RepositoryVersions/repository_version,repository_versions/RepositoryVersions/stack_services';

/** What a plan needs of Ambari, validated. */
export interface IAmbariReplies {
  readonly name: string;
  /** Such as `HDP-2.6`. */
  readonly stackName?: string;
  readonly hosts: readonly Host[];
  readonly versions: readonly ConfigVersion[];
  /** Absent where they could not be read. */
  readonly groups?: readonly ConfigGroup[];
  readonly stackVersions: readonly StackVersion[];
}

/** One cluster of an Ambari server. */
export class AmbariCluster {
  /** Names are case-sensitive in Ambari's paths, so the server is asked for it. */
  static async find(client: Client, wanted?: string): Promise<AmbariCluster> {
    const { items } = await client.get('/api/v1/clusters', Clusters);
    const names = items.map(item => item.Clusters.cluster_name);
    const hint = wanted ?? new URL(client.address).hostname.split('.')[0];
    const name =
      names.find(each => each === hint) ??
      names.find(each => each.toLowerCase() === hint.toLowerCase()) ??
      (names.length === 1 && !wanted ? names[0] : undefined);
    if (name === undefined) {
      throw client.fault('which-cluster', names.join(', '));
    }
    const { version } = items[names.indexOf(name)].Clusters;
    return new AmbariCluster(client, name, version);
  }

  private constructor(
    private readonly _client: Client,
    readonly name: string,
    private readonly _stackName?: string
  ) {
    this._path = `/api/v1/clusters/${encodeURIComponent(name)}`;
  }

  async read(): Promise<IAmbariReplies> {
    const { _client: client, _path: path, name } = this;
    const [{ items: hosts }, versions, groups, stack] = await Promise.all([
      client.get(`${path}/hosts?${HOSTS_QUERY}`, Hosts),
      this.currentVersions(),
      client.tryGet(`${path}/config_groups?fields=*`, ConfigGroups),
      client.tryGet(
        `${path}/stack_versions?fields=${STACK_FIELDS}`,
        StackVersions
      )
    ]);
    // Hive's settings are long, and matter only for LLAP.
    const hasLlap = componentsOf(hosts).some(
      each => each.name === HIVE_INTERACTIVE && each.isRunning
    );
    const hive = hasLlap ? await this.currentVersions('service_name=HIVE') : [];
    return {
      name,
      stackName:
        this._stackName ??
        versions.find(each => each.service_name.startsWith('SPARK'))?.stack_id,
      hosts,
      versions: [...versions, ...hive],
      groups: groups?.items,
      stackVersions: stack?.items ?? []
    };
  }

  /** The saved settings of YARN, Spark and Livy: one item per config group. */
  async currentVersions(services = SERVICES): Promise<ConfigVersion[]> {
    const items = await this._versions(`${services}&is_current=true&fields=*`);
    return items.filter(item => item.is_current !== false);
  }

  /** Every version, newest first, without its settings. */
  async history(): Promise<ConfigVersion[]> {
    const items = await this._versions(`${SERVICES}&fields=${HISTORY_FIELDS}`);
    return items.sort((a, b) => (b.createtime ?? 0) - (a.createtime ?? 0));
  }

  /** One version of the history, with its settings. */
  async version(listed: ConfigVersion): Promise<ConfigVersion> {
    const { service_name: service, service_config_version: number } = listed;
    const items = await this._versions(
      `service_name=${encodeURIComponent(service)}&service_config_version=${number}&fields=*`
    );
    const found = items.find(
      item =>
        item.service_name === service && item.service_config_version === number
    );
    if (!found) {
      throw this._client.fault('not-found', `${service} ${number}`);
    }
    return found;
  }

  private async _versions(query: string): Promise<ConfigVersion[]> {
    const path = `${this._path}/configurations/service_config_versions?${query}`;
    return (await this._client.get(path, ConfigVersions)).items;
  }

  private readonly _path: string;
}
