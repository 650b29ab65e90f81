import { checkBody, withChoices } from '../../../src/sizing/check';
import {
  CAPACITY,
  cluster,
  codesOf,
  d4v2,
  findingOf
} from '../../support/clusters';

const OVERHEAD = 'spark.executor.memoryOverhead';
const capped = mb => d4v2({ 'yarn.scheduler.maximum-allocation-mb': mb });
const queues = d4v2({
  [`${CAPACITY}.root.queues`]: 'thriftsvr,adhoc,etl',
  [`${CAPACITY}.root.thriftsvr.capacity`]: 20,
  [`${CAPACITY}.root.adhoc.capacity`]: 40,
  [`${CAPACITY}.root.etl.capacity`]: 40
});
const masters = { memory: '18g', vcores: 4 };
const nearMasterLimit = d4v2(
  {},
  {
    usage: [{ queue: 'default', used: masters, masters, activeApps: 4 }]
  }
);

it.each([
  [
    'executor-too-large',
    capped(24576),
    { executorMemory: '24g' },
    { executorMemory: '22272M' }
  ],
  [
    'executor-too-large',
    capped(11520),
    { executorMemory: '16g', conf: { [OVERHEAD]: '2g' } },
    { executorMemory: '9472M' }
  ],
  [
    'executor-too-large',
    capped(8192),
    { executorMemory: '1500m', conf: { [OVERHEAD]: '8704' } },
    { executorMemory: '1500m', conf: { [OVERHEAD]: '6656M' } }
  ],
  [
    'executor-too-large',
    capped(8192),
    { executorMemory: '20g', conf: { [OVERHEAD]: '12g' } },
    { executorMemory: '5G', conf: { [OVERHEAD]: '3G' } }
  ],
  [
    'executor-too-large',
    capped(3072),
    { executorMemory: '30g', conf: { [OVERHEAD]: '3072' } },
    { executorMemory: '1792M', conf: { [OVERHEAD]: '384M' } }
  ],
  ['driver-too-many-cores', d4v2(), { driverCores: 32 }, { driverCores: 16 }],
  [
    'driver-too-large',
    capped(8192),
    { driverMemory: '8g' },
    { driverMemory: '7424M' }
  ],
  [
    'driver-waits',
    nearMasterLimit,
    { driverMemory: '4g' },
    { driverMemory: '1536M' }
  ],
  [
    'executor-too-many-cores',
    d4v2(),
    { executorCores: 32 },
    { executorCores: 16 }
  ],
  ['unknown-queue', queues, {}, { queue: 'adhoc' }],
  [
    'unknown-queue',
    queues,
    { conf: { 'spark.yarn.queue': 'ETL' } },
    { conf: { 'spark.yarn.queue': 'etl' } }
  ],
  ['heap-too-small', d4v2(), { driverMemory: '400m' }, { driverMemory: '1G' }],
  [
    'heartbeat-too-slow',
    d4v2(),
    { conf: { 'spark.executor.heartbeatInterval': '20min' } },
    { conf: { 'spark.network.timeout': '2400s' } }
  ],
  [
    'many-cores',
    d4v2(),
    { executorCores: 12, conf: { 'spark.task.cpus': '2' } },
    { executorCores: 8 }
  ]
])('mends %s so that the session starts (%#)', (code, facts, body, mended) => {
  const { fix } = findingOf(checkBody(body, facts), code);
  const changed = withChoices(body, fix.choices);
  expect(changed).toMatchObject(mended);
  expect(checkBody(changed, facts).verdict).toBe('granted');
});

it('offers no fix that YARN would then refuse', () => {
  const body = { executorMemory: '7800m', conf: { [OVERHEAD]: '384' } };
  expect(
    findingOf(checkBody(body, capped(8192)), 'low-overhead').fix
  ).toBeUndefined();
  expect(
    findingOf(checkBody(body, capped(9216)), 'low-overhead').fix
  ).toBeDefined();
});

it('counts tasks, not cores, as what crowds an executor', () => {
  const body = { executorCores: 8, conf: { 'spark.task.cpus': '8' } };
  expect(codesOf(checkBody(body))).toEqual([]);
});

it("takes the deploy mode from Livy's server, never from the cell", () => {
  const grantedOn = (properties, conf = {}) =>
    checkBody(
      { executorMemory: '7g', numExecutors: 9, driverMemory: '12g', conf },
      cluster(1, '25g', 16, properties)
    ).grantedExecutors;
  expect(grantedOn({})).toBe(1);
  expect(grantedOn({}, { 'spark.submit.deployMode': 'client' })).toBe(1);
  expect(grantedOn({ 'livy.spark.master': 'yarn' })).toBe(3);
  expect(
    grantedOn({
      'livy.spark.master': 'yarn',
      'livy.spark.deploy-mode': 'cluster'
    })
  ).toBe(1);
});
