import { readDescription } from '../../../src/cluster/description/read';
import { describeFromFiles } from '../../../src/cluster/native-files/describe';
import { checkBody } from '../../../src/sizing/check';
import { CAPACITY } from '../../support/clusters';
import { hadoopXml } from '../../support/hadoop';
import { MEMORY, VCORES, YARN_SITE } from './hadoop-files';

const MAXIMUM = 'yarn.scheduler.maximum-allocation-mb';
const FAIR = {
  'yarn.resourcemanager.scheduler.class':
    'org.apache.hadoop.yarn.server.resourcemanager.scheduler.fair.FairScheduler'
};

async function factsOf(files, options: object = { nodes: 4 }) {
  const list = Object.entries(files).map(([path, content]) => ({
    path,
    text: typeof content === 'string' ? content : JSON.stringify(content)
  }));
  const notes = [];
  const description = await describeFromFiles(list, {
    ...options,
    onNote: note => notes.push(note)
  });
  return { ...readDescription(description), notes: notes.join('\n') };
}

const fairFacts = allocations =>
  factsOf({
    'yarn-site.xml': hadoopXml({ ...YARN_SITE, ...FAIR }),
    'pools.xml': `<allocations>${allocations}</allocations>`
  });

it('reads a client configuration, and nothing else in its folder', async () => {
  const facts = await factsOf(
    {
      'hadoop/core-site.xml': hadoopXml({
        'node.mb': 25600,
        'db.password': 'hunter2'
      }),
      'hadoop/yarn-site.xml': hadoopXml({
        [MEMORY]: '${node.mb}',
        [VCORES]: '${env.CORES:-16}',
        [MAXIMUM]: `\n  \${${MEMORY}}\n`
      }),
      'hadoop/capacity-scheduler.xml': hadoopXml({
        [`${CAPACITY}.root.queues`]: 'default',
        [`${CAPACITY}.root.default.capacity`]: 100
      }),
      'hadoop/mapred-site.xml': hadoopXml({ [MAXIMUM]: 1 }),
      'hadoop/hdfs-site.xml': '<configuration><broken',
      'hadoop/old/yarn-site.xml': hadoopXml({ [MEMORY]: 1024 }),
      'hadoop/workers': '# Ours\nw1\nw2\r\nw3\n\nw1',
      'spark/spark-defaults.conf':
        '# spark.driver.memory 9g\r\nspark.driver.memory\t 2g \r\nspark.executor.memoryOverhead=\\\r\n  1g\r\nspark.db.password hunter2',
      'spark/spark-thrift-sparkconf.conf': 'spark.driver.memory 5g',
      'livy/livy.conf':
        'livy.spark.master = yarn\nlivy.spark.deploy-mode: cluster\nlivy.impersonation.enabled true'
    },
    {}
  );
  expect(facts).toMatchObject({
    nodes: [{ count: 3, memory: 25600, vcores: 16 }],
    separateUsers: true,
    assumed: ['spark-version']
  });
  expect(facts.properties).toEqual({
    [MAXIMUM]: '25600',
    'yarn.scheduler.maximum-allocation-vcores': '4',
    [`${CAPACITY}.root.queues`]: 'default',
    [`${CAPACITY}.root.default.capacity`]: '100',
    'spark.driver.memory': '2g',
    'spark.executor.memoryOverhead': '1g',
    'livy.spark.master': 'yarn',
    'livy.spark.deploy-mode': 'cluster'
  });
  expect(facts.notes).toContain('hadoop/old/yarn-site.xml is passed over');
});

it("takes Hadoop's defaults for a yarn-site.xml, and is unsure of all that it has not seen", async () => {
  const facts = await factsOf({
    'copy (1).xml': hadoopXml({ 'yarn.resourcemanager.hostname': 'm' })
  });
  expect(facts).toMatchObject({
    nodes: [{ count: 4, memory: 8192, vcores: 8 }],
    properties: { [MAXIMUM]: '8192' },
    assumed: expect.arrayContaining(['spark-defaults', 'queues', 'node-size'])
  });
  expect(checkBody({ numExecutors: 1 }, facts).verdict).toBe('unchecked');
});

it('lets the later of two properties count, unless the first is final', async () => {
  const property = (name, value, more = '') =>
    `<property><name>${name}</name><value>${value}</value>${more}</property>`;
  const { nodes } = await factsOf({
    'yarn-site.xml': `\n<?xml version="1.0"?><configuration>${property(MEMORY, 2048, '<final>true</final>')}${property(MEMORY, 1)}
      ${property(VCORES, 1)}<!-- ${property(VCORES, 2)} --><property name="${VCORES}" value="3"/></configuration>`
  });
  expect(nodes).toMatchObject([{ memory: 2048, vcores: 3 }]);
});

it.each([
  '${unknown}',
  '{{ max_mb }}',
  `\${${MAXIMUM}}`,
  '${db.password}',
  '&big;'
])('says that it cannot fill in %s', async value => {
  const xml = hadoopXml({
    ...YARN_SITE,
    [MAXIMUM]: value,
    'db.password': 1234
  });
  const facts = await factsOf({
    'yarn-site.xml': `<!DOCTYPE configuration [<!ENTITY big "4096">]>${xml}`
  });
  expect([facts.properties[MAXIMUM], facts.assumed, facts.notes]).toEqual([
    undefined,
    expect.arrayContaining(['maximum-allocation']),
    expect.stringContaining(`${MAXIMUM} is left out`)
  ]);
});

it.each([
  ['16384 mb, 8 vcores', 16384, 8],
  ['8vcores,16384.0MB', 16384, 8],
  ['50.0%', 51200, 32],
  ['50% cpu, 25.0% memory', 25600, 32],
  ['vcores=8, memory-mb=25%', 25600, 8],
  ['memory-mb=16384', 16384, 64],
  ['0 mb, 0 vcores', 0, 0]
])('reads the Fair maximum %s', async (text, memory, vcores) => {
  const { fairQueues } = await fairFacts(
    `<queue name="etl"><maxResources>${text}</maxResources></queue>`
  );
  expect(fairQueues).toMatchObject([
    { name: 'root.etl', maxResources: { memory, vcores } }
  ]);
});

it("reads the Fair scheduler's tree, defaults and rules", async () => {
  const facts = await fairFacts(`
    <queue name="root">
      <queue name="users" type="parent"><weight>2.0</weight><maxChildResources>5%</maxChildResources></queue>
      <pool name="etl"><maxAMShare>-1.0f</maxAMShare><schedulingPolicy>DRF</schedulingPolicy></pool>
    </queue>
    <user name="ana"><maxRunningApps>2</maxRunningApps></user>
    <userMaxAppsDefault>5</userMaxAppsDefault>
    <queueMaxResourcesDefault>10240 mb, 20 vcores</queueMaxResourcesDefault>
    <queuePlacementPolicy>
      <rule name="specified" create="false"/>
      <rule name="nestedUserQueue"><rule name="default" queue="users"/></rule>
    </queuePlacementPolicy>`);
  expect(facts).toMatchObject({
    fairQueues: [
      { name: 'root' },
      { name: 'root.users', isParent: true, isUnread: true, weight: 2 },
      { name: 'root.etl', maxAMShare: -1, schedulingPolicy: 'drf' }
    ],
    fairPolicy: {
      placement: [
        { name: 'specified', create: false },
        { name: 'nestedUserQueue', parent: { name: 'default', queue: 'users' } }
      ],
      queueDefaults: { maxResources: { memory: 10240, vcores: 20 } },
      userMaxAppsDefault: 5,
      users: [{ name: 'ana', maxRunningApps: 2 }]
    }
  });
});

describe('a blueprint', () => {
  const group = (name, cardinality, components, site = {}) => ({
    name,
    cardinality,
    components: components.map(each => ({ name: each })),
    configurations: [{ 'yarn-site': site }]
  });
  const blueprint = {
    Blueprints: { blueprint_name: 'team' },
    configurations: [
      { 'yarn-site': { properties: YARN_SITE } },
      { 'spark-defaults': { 'spark.driver.memory': '1g' } },
      { 'spark2-defaults': { 'spark.driver.memory': '2g' } }
    ],
    host_groups: [
      group('master', '1', ['RESOURCEMANAGER', 'SPARK2_THRIFTSERVER'], {
        [MAXIMUM]: '8192'
      }),
      group('large', '2', ['NODEMANAGER'], { [MEMORY]: '51200' }),
      group('small', '1+', ['NODEMANAGER'])
    ]
  };
  const template = {
    blueprint: 'team',
    host_groups: [{ name: 'small', hosts: [{}, {}, {}] }]
  };

  it.each([
    [{ 'b.json': blueprint }, { nodes: 5 }],
    [{ 'b.json': blueprint, 'cluster.json': template }, {}]
  ])(
    "gives each host group its own size, and the ResourceManager's its say (%#)",
    async (files, options) => {
      expect(await factsOf(files, options)).toMatchObject({
        name: 'team',
        services: [{ name: 'Thrift server', memory: 1024 }],
        nodes: [
          { count: 2, memory: 51200 },
          { count: 3, memory: 25600 }
        ],
        properties: { [MAXIMUM]: '8192', 'spark.driver.memory': '2g' }
      });
    }
  );

  it('counts every worker as the smallest where the mix is unknown', async () => {
    expect(await factsOf({ 'b.json': blueprint }, { nodes: 1 })).toMatchObject({
      nodes: [{ count: 1, memory: 25600 }],
      assumed: expect.arrayContaining(['node-size'])
    });
  });
});

const EMR = [
  { Classification: 'yarn-site', Properties: YARN_SITE },
  {
    classification: 'spark-defaults',
    properties: { 'spark.driver.memory': '3g' }
  }
];
const InstanceGroups = ['MASTER', 'CORE', 'TASK'].map(type => ({
  InstanceGroupType: type,
  RequestedInstanceCount: 2
}));

it.each([
  [EMR, { nodes: 4 }],
  [{ Cluster: { Configurations: EMR, InstanceGroups } }, {}]
])(
  "reads EMR's JSON, which hides Spark's defaults (%#)",
  async (json, options) => {
    const facts = await factsOf({ 'emr.json': json }, options);
    expect(facts).toMatchObject({
      nodes: [{ count: 4, memory: 25600, vcores: 16 }],
      properties: { 'spark.driver.memory': '3g' },
      assumed: expect.arrayContaining(['spark-defaults', 'minimum-allocation'])
    });
  }
);

const site = (more = {}) => hadoopXml({ ...YARN_SITE, ...more });

it.each([
  [{ 'yarn-site.xml': site() }, {}, { lacks: 'nodes' }],
  [
    { 'spark-defaults.conf': 'spark.master yarn' },
    { nodes: 2 },
    { lacks: 'nodeMemory' }
  ]
])('asks for what the files lack (%#)', async (files, options, error) => {
  await expect(factsOf(files, options)).rejects.toMatchObject(error);
});

it.each([
  [
    { 'yarn-site.xml': '<configuration>\n<a>hunter2</b>' },
    /^yarn-site.xml: Line 2, column \d+: this is not XML \([^\n2]*\)\.$/
  ],
  [
    { 'yarn-site.xml': `<configuration>${'<a>'.repeat(99_000)}` },
    /nests too deeply/
  ],
  [
    { 'yarn-site.xml': site({ [MEMORY]: 'lots' }) },
    /memory-mb must be a whole number/
  ],
  [
    { 'a/yarn-site.xml': site(), 'b/yarn-site.xml': site({ [VCORES]: 1 }) },
    /disagree on .*cpu-vcores/
  ],
  [
    {
      'yarn-site.xml': site(),
      'f.xml':
        '<allocations><queue name="a"><maxResources>4 GB</maxResources></queue></allocations>'
    },
    /^f.xml: Queue root.a: "4 GB"/
  ],
  [{ 'pom.xml': '<project/>' }, /No cluster's file/]
])('names what is wrong (%#)', async (files, cause) => {
  await expect(factsOf(files)).rejects.toThrow(cause);
});
