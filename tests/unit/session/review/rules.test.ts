import { explainFailedStart } from '../../../../src/session/failed-start/explain';
import { review } from '../../../../src/session/review/review';
import { cluster, codesOf, d4v2 } from '../../../support/clusters';

const executor = (id, fields = {}) => ({
  id,
  cores: 4,
  tasks: 50,
  failedTasks: 0,
  taskTime: 300_000,
  gcTime: 0,
  peakHeap: 4000,
  addedAt: 0,
  ...fields
});
const stage = (fields = {}) => ({
  id: 1,
  name: 'count',
  tasks: 100,
  taskTime: 600_000,
  wallTime: 80_000,
  gcTime: 0,
  readsShuffle: false,
  data: 1000,
  diskSpill: 0,
  ...fields
});
const settings = {
  'spark.executor.memory': '6g',
  'spark.executor.cores': '4',
  'spark.executor.instances': '2'
};
const SAME = { executorMemory: '6G', executorCores: 4, numExecutors: 2 };

const lost = (removeReason, fields = {}) => ({
  executors: [
    executor('1', { removeReason, removedAt: 5, failedTasks: 1, ...fields }),
    executor('2'),
    executor('3', { addedAt: 6 })
  ]
});
const slowTasks = (executors, mostRecords) => ({
  stages: [
    stage({
      spread: {
        medianTime: 2000,
        longestTime: 60_000,
        medianRecords: 100,
        mostRecords,
        longest: executors.map(id => ({ executor: id, time: 60_000 }))
      }
    })
  ]
});

function reviewed(changes, facts = d4v2()) {
  const run = {
    appId: 'app',
    name: 'job',
    duration: 90_000,
    settings,
    executors: [executor('1'), executor('2')],
    stages: [stage()],
    ...changes
  };
  return review(run, facts, { apps: 2 });
}

it.each([
  ['healthy', {}, {}],
  ['healthy', lost('Container container_1 on host: wn1 was preempted.'), {}],
  ['healthy', lost('Executor killed by driver.'), {}],
  ['healthy', lost('Exit status: 143', { failedTasks: 0 }), {}],
  [
    'too-short',
    {
      duration: 9000,
      stages: [stage({ taskTime: 900, gcTime: 800, tasks: 1 })],
      executors: [executor('1')]
    },
    {}
  ],
  [
    'failed-otherwise',
    { stages: [stage({ failureReason: 'FileNotFoundException' })] },
    {}
  ],
  [
    'shortfall',
    { settings: { ...settings, 'spark.executor.instances': '16' } },
    { numExecutors: 12 }
  ],
  ['gc', { stages: [stage({ gcTime: 90_000 })] }, { executorMemory: '9G' }],
  [
    'out-of-memory',
    lost('Container from a bad node. Exit status: 52'),
    { executorMemory: '12G' }
  ],
  [
    'out-of-memory',
    {
      diagnostics:
        'User class threw exception: java.lang.OutOfMemoryError: Java heap space'
    },
    { driverMemory: '2G' }
  ],
  [
    'container-killed',
    lost(
      'Container killed by YARN for exceeding memory limits. Exit code is 143'
    ),
    { conf: { 'spark.executor.memoryOverhead': '1664M' } }
  ],
  [
    'container-killed',
    {
      diagnostics: 'AM Container for appattempt_1 exited with  exitCode: -104'
    },
    { conf: { 'spark.driver.memoryOverhead': '1408M' } }
  ],
  ['spill', { stages: [stage({ diskSpill: 800 })] }, { executorMemory: '12G' }],
  [
    'spill',
    { stages: [stage({ diskSpill: 800, readsShuffle: true })] },
    {
      conf: {
        'spark.default.parallelism': '400',
        'spark.sql.shuffle.partitions': '400'
      }
    }
  ],
  [
    'skew',
    slowTasks(['2', '2'], 120),
    { conf: { 'spark.speculation': 'true' } }
  ],
  [
    'skew',
    slowTasks(['2', '2'], 9000),
    {
      conf: {
        'spark.default.parallelism': '200'
      }
    }
  ],
  [
    'skew',
    slowTasks(['1', '2'], 120),
    {
      conf: {
        'spark.default.parallelism': '200'
      }
    }
  ],
  ['idle', { stages: [stage({ tasks: 3 })] }, { numExecutors: 1 }],
  [
    'oversized',
    {
      executors: [
        executor('1', { peakHeap: 900 }),
        executor('2', { peakHeap: 700 })
      ]
    },
    { executorMemory: '2G', numExecutors: 16 }
  ]
])(
  'finds %s and changes only what it calls for (%#)',
  (code, changes, change) => {
    const result = reviewed(changes);
    expect(codesOf(result)).toEqual([code]);
    expect(result.config).toEqual({ ...SAME, ...change });
  }
);

it('combines changes, and reaches more heap per core with fewer cores where it must', () => {
  const both = {
    ...lost('Exit status: 52'),
    stages: [stage({ diskSpill: 800, readsShuffle: true, gcTime: 90_000 })]
  };
  const result = reviewed(both, cluster(8, '10g', 16));
  expect(codesOf(result)).toEqual(['out-of-memory', 'gc', 'spill']);
  expect(result.config).toMatchObject({
    executorMemory: '9G',
    executorCores: 3,
    conf: { 'spark.default.parallelism': '400' }
  });
  const large = reviewed(
    { ...both, settings: { ...settings, 'spark.executor.memory': '30g' } },
    cluster(8, '100g', 16)
  );
  expect(large.config).toMatchObject({
    executorMemory: '30G',
    executorCores: 2
  });
});

it.each([
  [
    'Required AM memory (8192+819 MB) is above the max threshold (8192 MB) of this cluster!',
    'driver-too-large',
    { driverMemory: 7448 }
  ],
  [
    'Invalid resource request! Requested resource type=[vcores] < 0. Requested resource=<memory:1408, vCores:5>, maximum allowed allocation=<memory:8192, vCores:4>',
    'executor-too-many-cores',
    { executorCores: 4 }
  ],
  [
    'requestedVirtualCores=5, maxVirtualCores=3',
    'executor-too-many-cores',
    { executorCores: 3 }
  ],
  [
    'Application application_1_1 submitted by user livy to unknown queue: analytics',
    'unknown-queue',
    { queue: 'default' }
  ],
  [
    "Application is added to the scheduler and is not yet activated. Queue's AM resource limit exceeded.",
    'master-limit',
    { driverMemory: 1024 }
  ],
  [
    'Dynamic allocation of executors requires the external shuffle service.',
    'dynamic-without-shuffle',
    { allocation: 'fixed' }
  ],
  [
    'Queue root.etl is STOPPED. Cannot accept submission of application',
    'queue-stopped',
    undefined
  ],
  [
    'java.io.FileNotFoundException: a.jar?sig=hunter2\n\tat org.apache.Error.x',
    'start-failed',
    undefined
  ]
])('explains the failed start %j', (log, code, choices) => {
  const finding = explainFailedStart(`stdout:\n${log}\n`);
  expect([finding.code, finding.fix?.choices]).toEqual([code, choices]);
  expect(finding.message).not.toContain('hunter2');
});
