// What an Ambari 2.7 would hold for a scene. ambari-api.ts serves it.

const only = (properties, pattern) =>
  Object.fromEntries(
    Object.entries(properties).filter(([key]) => pattern.test(key))
  );

export const AMBARI_SECRET = 'plain-text-in-ambari';

export function version(service, number, configurations, fields = {}) {
  return {
    service_name: service,
    service_config_version: number,
    service_config_version_note: null,
    stack_id: 'HDInsight-5.1',
    user: 'admin',
    createtime: Date.UTC(2026, 0, number),
    group_id: -1,
    group_name: 'Default',
    hosts: [],
    is_current: true,
    configurations: Object.entries(configurations).map(
      ([type, properties]) => ({ type, tag: `v${number}`, properties })
    ),
    ...fields
  };
}

function sizeOf(node) {
  return {
    'yarn.nodemanager.resource.memory-mb': String(node?.memory ?? 8192),
    'yarn.nodemanager.resource.cpu-vcores': String(node?.vcores ?? 8)
  };
}

/**
 * The first kind of node is the default group's. Each other kind gets a config
 * group, whose version lists no hosts, as after a blueprint's install.
 */
function configVersions({ facts }) {
  const { properties } = facts;
  const spark = {
    ...only(properties, /^spark\./),
    'spark.ssl.keyPassword': AMBARI_SECRET
  };
  const livy = { ...only(properties, /^livy\./), 'livy.server.port': '8998' };
  const sparkFiles = {
    'spark3-defaults': spark,
    'spark3-thrift-sparkconf': {
      'spark.yarn.queue': 'thriftsvr',
      'spark.dynamicAllocation.enabled': 'true'
    },
    'livy3-conf': livy
  };
  return [
    version('YARN', 1, {
      'yarn-site': {
        ...only(properties, /^yarn\.(?!scheduler\.capacity)/),
        ...sizeOf(facts.nodes[0])
      },
      'capacity-scheduler': only(properties, /^yarn\.scheduler\.capacity/)
    }),
    ...facts.nodes.slice(1).map((kind, index) =>
      version(
        'YARN',
        index + 2,
        { 'yarn-site': sizeOf(kind) },
        {
          group_id: index + 2,
          group_name: `workers-${index + 2}`
        }
      )
    ),
    version(
      'SPARK3',
      1,
      {
        ...sparkFiles,
        'spark3-defaults': { ...spark, 'spark.driver.memory': '512m' }
      },
      { is_current: false }
    ),
    version('SPARK3', 2, sparkFiles, {
      service_config_version_note: 'A larger driver'
    })
  ];
}

export function host(name, components, role = {}, fields = {}) {
  return {
    Hosts: { host_name: name, host_state: 'HEALTHY', cpu_count: 8, ...fields },
    host_components: [components].flat().map(component => ({
      HostRoles: {
        component_name: component,
        state: 'STARTED',
        desired_admin_state: 'INSERVICE',
        stale_configs: false,
        ...role
      }
    }))
  };
}

export function configGroup(id, hostNames) {
  const hosts = hostNames.map(host_name => ({ host_name }));
  return { ConfigGroup: { id, hosts } };
}

export function ambariResources(scene) {
  const { facts, nodes, apps } = scene;
  const thrift = apps.filter(app => app.queue === 'thriftsvr');
  return {
    clusters: [{ Clusters: { cluster_name: facts.name } }],
    hosts: [
      host('head.cluster.example', ['RESOURCEMANAGER', 'LIVY3_SERVER']),
      ...thrift.map((_, index) =>
        host(`hn${index}.cluster.example`, 'SPARK3_THRIFTSERVER')
      ),
      ...nodes.map(node => host(node.host, ['DATANODE', 'NODEMANAGER']))
    ],
    service_config_versions: configVersions(scene),
    config_groups: facts.nodes.slice(1).map((_, index) =>
      configGroup(
        index + 2,
        nodes.filter(node => node.group === index + 1).map(node => node.host)
      )
    )
  };
}
