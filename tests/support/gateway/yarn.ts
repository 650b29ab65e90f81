// Replies shaped like those of Hadoop 3's ResourceManager, for the Capacity scheduler.

const CAPACITY = 'yarn.scheduler.capacity';

const total = (items, pick) => items.reduce((all, item) => all + pick(item), 0);
const resource = containers => ({
  memory: total(containers, each => each.memory),
  vCores: containers.length
});
const holdings = apps => ({
  used: resource(apps.flatMap(app => app.containers)),
  amUsed: resource(apps.flatMap(app => app.containers.slice(0, 1)))
});
const byPartition = apps => ({
  resourceUsagesByPartition: [{ partitionName: '', ...holdings(apps) }]
});

function queueReply(scene, path) {
  const { properties } = scene.facts;
  const setting = (name, usual) =>
    Number(properties[`${CAPACITY}.${path}.${name}`] ?? usual);
  const children =
    properties[`${CAPACITY}.${path}.queues`] ??
    (path === 'root' ? 'default' : '');
  const queueName = path.split('.').at(-1);
  const shares = {
    capacity: setting('capacity', 100),
    maxCapacity: setting('maximum-capacity', 100)
  };
  const masterShare = Number(
    properties[`${CAPACITY}.maximum-am-resource-percent`] ?? 0.1
  );
  const common = {
    queueName,
    state: properties[`${CAPACITY}.${path}.state`] ?? 'RUNNING',
    nodeLabels: ['*'],
    ...shares,
    capacities: {
      queueCapacitiesByPartition: [
        {
          partitionName: '',
          ...shares,
          maxAMLimitPercentage: masterShare * 100
        }
      ]
    }
  };
  if (children) {
    return {
      ...common,
      queues: {
        queue: children
          .split(',')
          .map(name => queueReply(scene, `${path}.${name}`))
      }
    };
  }
  const apps = scene.apps.filter(
    app => app.queue === queueName && app.state === 'RUNNING'
  );
  const users = [...new Set(apps.map(app => app.user))];
  const enforcesCores = /Dominant/.test(
    properties[`${CAPACITY}.resource-calculator`] ?? ''
  );
  const masterLimit = name =>
    Math.ceil(total(scene.nodes, node => node[name]) * masterShare);
  return {
    type: 'capacitySchedulerLeafQueueInfo',
    ...common,
    resources: byPartition(apps),
    resourcesUsed: holdings(apps).used,
    numActiveApplications: apps.length,
    numContainers: total(apps, app => app.containers.length),
    userLimit: 100,
    userLimitFactor: setting('user-limit-factor', 1),
    AMResourceLimit: {
      memory: masterLimit('memory'),
      vCores: enforcesCores ? masterLimit('vcores') : 1
    },
    preemptionDisabled: true,
    users: {
      user: users.map(username => ({
        username,
        resources: byPartition(apps.filter(app => app.user === username))
      }))
    }
  };
}

function nodeReply(node) {
  const used = { memory: node.usedMemory, vCores: node.usedCores };
  return {
    rack: '/default-rack',
    state: 'RUNNING',
    id: `${node.host}:30050`,
    nodeHostName: node.host,
    nodeHTTPAddress: `${node.host}:30060`,
    lastHealthUpdate: 1700000000000,
    version: '3.3.4',
    healthReport: '',
    numContainers: node.usedCores,
    usedMemoryMB: node.usedMemory,
    availMemoryMB: node.memory - node.usedMemory,
    usedVirtualCores: node.usedCores,
    availableVirtualCores: node.vcores - node.usedCores,
    usedResource: used,
    availableResource: {
      memory: node.memory - used.memory,
      vCores: node.vcores - used.vCores
    },
    totalResource: { memory: node.memory, vCores: node.vcores }
  };
}

function appReply({
  id,
  name,
  user,
  queue,
  state,
  livy,
  containers,
  diagnostics = '',
  type = 'SPARK',
  trackingUrl
}) {
  const hasEnded = ['FINISHED', 'FAILED', 'KILLED'].includes(state);
  const held = hasEnded ? { memory: -1, vCores: -1 } : resource(containers);
  return {
    id,
    name,
    user,
    queue,
    state,
    finalStatus: state === 'FAILED' ? 'FAILED' : 'UNDEFINED',
    startedTime: 1700000000000 + Number(id.split('_').at(-1)),
    diagnostics,
    applicationType: type,
    applicationTags: livy ? `livy-session-${livy.id}-abcdefgh` : '',
    trackingUrl:
      trackingUrl ?? `https://cluster.example/yarnui/hn/proxy/${id}/`,
    allocatedMB: held.memory,
    allocatedVCores: held.vCores,
    runningContainers: hasEnded ? -1 : containers.length
  };
}

export function yarnReply(scene, path, query = new URLSearchParams()) {
  const { facts, nodes, apps } = scene;
  const list = (key, items) => (items.length > 0 ? { [key]: items } : {});
  const [, id, rest] = /^\/ws\/v1\/cluster\/apps\/(\w+)(.*)/.exec(path) ?? [];
  const app = apps.find(each => each.id === id);
  if (app) {
    const container = app.containers.map(({ memory, host }, index) => ({
      containerId: `${id.replace('application', 'container')}_01_${String(index + 1).padStart(6, '0')}`,
      assignedNodeId: `${host}:30050`,
      allocatedMB: String(memory),
      allocatedVCores: '1'
    }));
    return rest ? { container } : { app: appReply(app) };
  }
  const proxied = /^(?:\/hn)?\/proxy\/(\w+)\/api\/v1\/version$/.exec(path)?.[1];
  const spark = apps.find(each => each.id === proxied)?.sparkVersion;
  if (spark) {
    return { spark };
  }
  const listed = apps.filter(
    ({ state, user }) =>
      (query.get('states')?.split(',').includes(state) ?? true) &&
      (query.get('user') ?? user) === user
  );
  const site = Object.entries(facts.properties).filter(([key]) =>
    /^yarn\.(?!scheduler\.capacity)/.test(key)
  );
  return {
    '/conf': () => ({
      properties: [
        ...site,
        ['ssl.server.keystore.password', 'plain-text-in-yarn']
      ].map(([key, value]) => ({ key, value }))
    }),
    '/ws/v1/cluster/info': () => ({
      clusterInfo: { haState: 'ACTIVE', hadoopVersion: '3.3.4.5.1.6.7' }
    }),
    '/ws/v1/cluster/nodes': () => ({
      nodes: list('node', nodes.map(nodeReply))
    }),
    '/ws/v1/cluster/apps': () => ({ apps: list('app', listed.map(appReply)) }),
    '/ws/v1/cluster/get-node-labels': () => ({}),
    '/ws/v1/cluster/scheduler': () => ({
      scheduler: {
        schedulerInfo: {
          type: 'capacityScheduler',
          ...queueReply(scene, 'root')
        }
      }
    })
  }[path]?.();
}
