import { CAPACITY } from '../clusters';
import { FAIR } from '../random-cluster';

const capacity = settings =>
  Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [
      `${CAPACITY}.${key}`,
      value
    ])
  );

const TEAMS = {
  'root.queues': 'default,team,ana',
  'root.default.capacity': 50,
  'root.ana.capacity': 10,
  'root.team.capacity': 40,
  'root.team.queues': 'etl,staff',
  'root.team.etl.capacity': 60,
  'root.team.staff.capacity': 40
};
const teams = settings => ({ properties: capacity({ ...TEAMS, ...settings }) });
const json = (...rules) => ({
  'mapping-rule-format': 'json',
  'mapping-rule-json': JSON.stringify({ rules })
});

const createdQueues = settings => ({
  properties: capacity({
    'root.queues': 'default,users',
    'root.default.capacity': 20,
    'root.users.capacity': 80,
    'root.users.auto-create-child-queue.enabled': true,
    'root.users.leaf-queue-template.capacity': 10,
    'root.users.leaf-queue-template.maximum-capacity': 30,
    'root.users.leaf-queue-template.user-limit-factor': 2,
    'queue-mappings': 'u:%user:users.%user',
    ...settings
  })
});
const flexibleQueues = settings => ({
  properties: capacity({
    'root.queues': 'default,users',
    'root.default.capacity': '1w',
    'root.users.capacity': '3w',
    'root.users.auto-queue-creation-v2.enabled': true,
    'queue-mappings': 'u:%user:root.users.%user',
    ...settings
  })
});

const upTo = gib => ({ maxResources: { memory: `${gib}g`, vcores: 99 } });
const fair = (fairPolicy, properties = {}) => ({
  properties: {
    ...FAIR,
    'yarn.scheduler.fair.user-as-default-queue': true,
    ...properties
  },
  fairQueues: [
    { name: 'default', ...upTo(20) },
    { name: 'etl', ...upTo(40) },
    { name: 'a_dot_b', ...upTo(30) },
    { name: 'closed', maxResources: { memory: '0m', vcores: 0 } },
    { name: 'users', isParent: true, ...upTo(60) }
  ],
  fairPolicy
});
const rules = (...placement) => fair({ placement });

/** Clusters whose rules choose the queue, with the first Hadoop that has the rule. */
export const PLACEMENT_SCENES = [
  ['no mapping', teams({})],
  ['to the own queue', teams({ 'queue-mappings': 'u:%user:%user' })],
  ['by name', teams({ 'queue-mappings': 'u:bo:etl,u:ana:staff' })],
  [
    'overriding',
    teams({
      'queue-mappings': 'u:ana:staff,u:%user:%user',
      'queue-mappings-override.enable': true
    })
  ],
  ['by group', teams({ 'queue-mappings': 'g:etl:etl,g:ops:staff' })],
  [
    'to the primary group',
    teams({ 'queue-mappings': 'u:%user:%primary_group' })
  ],
  [
    'to a secondary group',
    teams({ 'queue-mappings': 'u:%user:%secondary_group' })
  ],
  [
    'in JSON',
    teams(
      json(
        { type: 'user', matches: 'bo', policy: 'reject' },
        {
          type: 'user',
          matches: '*',
          policy: 'setDefaultQueue',
          value: 'root.team.etl'
        },
        {
          type: 'group',
          matches: 'etl',
          policy: 'primaryGroup',
          parentQueue: 'root.team'
        },
        {
          type: 'user',
          matches: '*',
          policy: 'user',
          fallbackResult: 'placeDefault'
        }
      )
    ),
    '3.4'
  ],
  ['created from a template', createdQueues({})],
  ['created flexibly', flexibleQueues({}), '3.4'],
  [
    'created flexibly, two deep, from templates',
    flexibleQueues({
      'queue-mappings': 'u:%user:root.users.%primary_group.%user',
      'root.users.auto-queue-creation-v2.parent-template.maximum-capacity': 50,
      'root.users.*.auto-queue-creation-v2.leaf-template.user-limit-factor': 0.3
    }),
    '3.4'
  ],
  ['Fair as it comes', fair()],
  [
    'Fair with no undeclared queues',
    fair(undefined, { 'yarn.scheduler.fair.allow-undeclared-pools': false })
  ],
  ['Fair with a default size', fair({ queueDefaults: upTo(50) })],
  [
    'Fair nested under users',
    rules(
      { name: 'specified', create: false },
      { name: 'nestedUserQueue', parent: { name: 'default', queue: 'users' } }
    )
  ],
  [
    'Fair by group, or rejected',
    rules(
      { name: 'secondaryGroupExistingQueue' },
      { name: 'user', create: false },
      { name: 'reject' }
    )
  ],
  [
    'Fair to the primary group',
    rules({ name: 'specified' }, { name: 'primaryGroup' })
  ]
];

/** Who submits, and the queue that they ask for. */
export const SUBMISSIONS = [
  ['ana', undefined],
  ['bo', undefined],
  ['a.b', undefined],
  ['ana', 'etl'],
  ['bo', 'root.team.etl'],
  ['bo', 'team.etl'],
  ['ana', 'users'],
  ['bo', 'root.users.bo'],
  ['bo', 'closed']
];

/** Clusters on which some sessions wait or share in other ways, with who starts them. */
export const SHARING_SCENES = [
  [
    'a limit for each user',
    teams({ 'user.max-parallel-apps': 2, 'maximum-am-resource-percent': 1 }),
    ['ana', 'ana', 'ana']
  ],
  [
    "a limit on a queue's apps",
    teams({
      'root.default.max-parallel-apps': 1,
      'maximum-am-resource-percent': 1
    }),
    ['ana', 'bo']
  ],
  [
    'a created queue for each user',
    createdQueues({}),
    ['ana', 'bo', 'cy', 'di']
  ],
  [
    'a Fair limit for one user',
    fair({ users: [{ name: 'ana', maxRunningApps: 1 }] }),
    ['ana', 'ana']
  ],
  [
    'a Fair limit for each user',
    fair({ userMaxAppsDefault: 2 }),
    ['bo', 'bo', 'bo']
  ],
  [
    'a Fair default for queues',
    fair({ queueDefaults: { maxRunningApps: 2 } }),
    ['ana', 'bo', 'cy']
  ],
  [
    'a Fair queue for each user',
    fair({
      queueDefaults: upTo(250),
      placement: [
        { name: 'nestedUserQueue', parent: { name: 'default', queue: 'users' } }
      ]
    }),
    ['ana', 'bo', 'cy']
  ],
  ...[
    [
      'only core nodes',
      [{ count: 4, memory: '24g', vcores: 16, label: 'CORE' }],
      ['ana', 'ana']
    ],
    [
      'one core node',
      [
        { count: 1, memory: '24g', vcores: 16, label: 'CORE' },
        { count: 4, memory: '24g', vcores: 16 }
      ],
      ['ana', 'ana', 'ana', 'ana']
    ]
  ].map(([name, nodes, users]) => [
    name,
    {
      nodes,
      sharedLabels: ['CORE'],
      properties: {
        // Hadoop's own spelling of EMR's setting.
        'yarn.resourcemanager.node-labels.am.default-node-label-expression':
          'CORE',
        'spark.driver.memory': '4g',
        ...capacity({
          'maximum-am-resource-percent': 0.5,
          'root.accessible-node-labels.CORE.capacity': 100,
          'root.default.accessible-node-labels.CORE.capacity': 100
        })
      }
    },
    users,
    '3.4'
  ])
];
