import { checkBody } from '../../../src/sizing/check';
import { plan } from '../../../src/sizing/plan';
import {
  GUIDE_REQUEST,
  codesOf,
  d4v2,
  findingOf,
  twoQueues
} from '../../support/clusters';

const SIZES = { executorMemory: '6G', executorCores: 4, numExecutors: 12 };
const PINNED = { 'spark.yarn.executor.memoryOverhead': '384' };
const OVERHEAD = 'spark.executor.memoryOverhead';
const dynamic = name => `spark.dynamicAllocation.${name}`;
const configOf = (facts, request = {}) =>
  plan(facts, { ...GUIDE_REQUEST, ...request }).config;

it("gives the guide's example as 12 fitted and 16 by formula, in three keys", () => {
  const result = plan(d4v2(), GUIDE_REQUEST);
  expect(result.config).toEqual(SIZES);
  expect(result).toMatchObject({
    containerMiB: 7168,
    limitedBy: 'node-memory',
    guide: { memoryConstraint: 16, cpuConstraint: 16, numExecutors: 16 }
  });
  expect(configOf(d4v2(), { method: 'guide' }).numExecutors).toBe(16);
});

it('plans for the kept settings, and computes the sizes anew', () => {
  const kept = {
    numExecutors: 99,
    jars: ['a.jar'],
    conf: {
      'spark.executor.memory': '1g',
      'spark.executor.pyspark.memory': '2g'
    }
  };
  expect(configOf(d4v2(), { kept })).toEqual({
    ...SIZES,
    numExecutors: 8,
    jars: ['a.jar'],
    conf: { 'spark.executor.pyspark.memory': '2g' }
  });
  expect(configOf(d4v2(twoQueues(75)), { kept: { queue: 'etl' } })).toEqual({
    ...SIZES,
    numExecutors: 3,
    queue: 'etl'
  });
});

it("plans for sparkmagic's defaults without repeating them", () => {
  const underlying = { conf: { 'spark.executor.pyspark.memory': '2g' } };
  expect(configOf(d4v2(), { underlying })).toEqual({
    ...SIZES,
    numExecutors: 8
  });
});

it('lets a choice beat the same setting in either spelling', () => {
  const facts = d4v2(twoQueues(50));
  expect(
    configOf(facts, {
      queue: 'etl',
      kept: { conf: { 'spark.yarn.queue': 'default' } }
    })
  ).not.toHaveProperty('conf');
  expect(
    plan(facts, {
      kept: { queue: 'default' },
      conf: { 'spark.yarn.queue': 'etl' }
    }).queue
  ).toBe('etl');
});

it('takes executor sizes given as Spark settings as set by the user', () => {
  const conf = {
    'spark.executor.memory': '6g',
    'spark.executor.cores': '4',
    'spark.executor.instances': '5'
  };
  expect(plan(d4v2(), { apps: 2, conf }).config).toEqual({
    ...SIZES,
    numExecutors: 5
  });
});

describe('overhead', () => {
  it('is stated where the cluster pins it low, unless the user opts out', () => {
    expect(configOf(d4v2(PINNED)).conf).toEqual({ [OVERHEAD]: '614M' });
    const kept = plan(d4v2(PINNED), {
      ...GUIDE_REQUEST,
      keepLowOverhead: true
    });
    expect(kept.config).toEqual(SIZES);
    expect(codesOf(kept)).toContain('low-overhead');
  });

  it('follows the heap if an insert derived it, and stays if the user set it', () => {
    const earlier = configOf(d4v2(PINNED), { executorMemory: 20480 });
    expect(configOf(d4v2(PINNED), { kept: earlier }).conf).toEqual({
      [OVERHEAD]: '614M'
    });
    const own = { ...earlier, conf: { [OVERHEAD]: '3g' } };
    expect(configOf(d4v2(PINNED), { kept: own }).conf).toEqual(own.conf);
    const ownTenth = { executorMemory: '10g', conf: { [OVERHEAD]: '1g' } };
    expect(configOf(d4v2(), { kept: ownTenth }).conf).toEqual(ownTenth.conf);
  });
});

describe("where the cluster's Spark defaults could not be read", () => {
  const unseen = d4v2({}, { assumed: ['spark-defaults'] });
  const DRIVER_OVERHEAD = 'spark.driver.memoryOverhead';

  it.each([
    { 'spark.yarn.executor.memoryOverheadFactor': 0.1875 },
    {
      'spark.executor.memoryOverhead': '4g',
      'spark.yarn.driver.memoryOverhead': '4g'
    },
    { 'spark.driver.memory': '20g' }
  ])('the cell is granted although they are %j', defaults => {
    const { config } = plan(unseen, { apps: 1 });
    expect(checkBody(config, d4v2(defaults)).verdict).toBe('granted');
  });

  it("states the driver and both overheads, and keeps the user's own", () => {
    expect(configOf(unseen)).toMatchObject({
      driverMemory: '2G',
      conf: { [OVERHEAD]: '614M', [DRIVER_OVERHEAD]: '384M' }
    });
    const conf = { 'spark.driver.memory': '1g', [DRIVER_OVERHEAD]: '1g' };
    const own = configOf(unseen, { kept: { conf } });
    expect([own.driverMemory, own.conf]).toMatchObject([undefined, conf]);
  });

  it('lets the stated overheads follow new sizes', () => {
    const sizes = { executorMemory: 10240, driverMemory: 8192 };
    expect(
      configOf(unseen, { ...sizes, kept: configOf(unseen) }).conf
    ).toMatchObject({ [OVERHEAD]: '1G', [DRIVER_OVERHEAD]: '819M' });
  });

  it('warns of a cell that leaves them open', () => {
    const severityOf = body =>
      findingOf(checkBody(body, unseen), 'assumed-spark-defaults').severity;
    expect([SIZES, configOf(unseen)].map(severityOf)).toEqual([
      'warning',
      'info'
    ]);
  });
});

describe('dynamic allocation', () => {
  it.each([undefined, '3'])(
    'starts on any Spark 3 or 4 where the version is %s',
    sparkVersion => {
      const config = configOf(
        { ...d4v2(), sparkVersion },
        { allocation: 'dynamic' }
      );
      for (const real of ['3.0.3', '3.3.1', '3.5.6', '4.0.0']) {
        expect(
          checkBody(config, d4v2({}, { sparkVersion: real })).verdict
        ).toBe('granted');
      }
    }
  );

  it('is held to the share unless known to be off', () => {
    const on = d4v2({
      [dynamic('enabled')]: true,
      [dynamic('minExecutors')]: 20,
      [dynamic('initialExecutors')]: 2
    });
    expect(configOf(on).conf).toEqual({
      [dynamic('maxExecutors')]: '12',
      [dynamic('minExecutors')]: '12'
    });
    expect(
      configOf(d4v2({}, { assumed: ['spark-defaults'] })).conf
    ).toMatchObject({
      [dynamic('maxExecutors')]: '11'
    });
    expect(configOf(on, { allocation: 'fixed' }).conf).toEqual({
      [dynamic('enabled')]: 'false'
    });
  });

  it('gives a lowered minimum back when the share grows again', () => {
    const on = d4v2({
      [dynamic('enabled')]: true,
      [dynamic('minExecutors')]: 5
    });
    const crowded = configOf(on, { apps: 8 });
    expect(crowded.conf).toEqual({
      [dynamic('maxExecutors')]: '2',
      [dynamic('minExecutors')]: '2'
    });
    expect(configOf(on, { kept: crowded }).conf).toEqual({
      [dynamic('maxExecutors')]: '12'
    });
  });

  it('brings what keeps shuffle files on older Spark', () => {
    expect(
      configOf(d4v2({}, { sparkVersion: '3.1' }), { allocation: 'dynamic' })
        .conf
    ).toEqual({
      [dynamic('enabled')]: 'true',
      [dynamic('shuffleTracking.enabled')]: 'true',
      [dynamic('maxExecutors')]: '12'
    });
  });
});

it('keeps derived parallelism in step with the cores, and takes it out on request', () => {
  const guarded = configOf(d4v2(), { stragglers: true, largeFiles: true });
  expect(Object.keys(guarded.conf)).toHaveLength(8);
  expect(configOf(d4v2(), { kept: guarded, apps: 3 }).conf).toEqual({
    ...guarded.conf,
    'spark.default.parallelism': '56',
    'spark.sql.shuffle.partitions': '56'
  });
  expect(
    configOf(d4v2(), { kept: guarded, stragglers: false, largeFiles: false })
  ).toEqual(SIZES);
});

it('lets partitions that a review asks for beat the derived ones', () => {
  const kept = configOf(d4v2(), { stragglers: true });
  const conf = { 'spark.sql.shuffle.partitions': '800' };
  expect(configOf(d4v2(), { kept, conf }).conf).toMatchObject(conf);
});

it.each([
  { apps: 0 },
  { apps: 1.5 },
  { apps: 501 },
  { executorMemory: NaN },
  { profile: 'fast' }
])('refuses the choice %j', choices => {
  expect(() => plan(d4v2(), choices)).toThrow(/must be|at most/);
});
