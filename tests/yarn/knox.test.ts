import { readDescription } from '../../src/cluster/description/read';
import { findRun } from '../../src/cluster/spark/find';
import { checkBody } from '../../src/sizing/check';
import { Gateway } from '../support/gateway';
import { HDINSIGHT, appId, session } from '../support/gateway/scene';
import { Knox } from '../support/knox';
import { readerFor } from '../support/reading';
import { Simulator } from '../support/simulator';

const CLUSTER = {
  ...HDINSIGHT,
  nodes: [{ count: 3, memory: '25g', vcores: 16 }]
};
const CELL = {
  driverMemory: '1g',
  executorMemory: '6g',
  numExecutors: 8,
  conf: {
    'spark.driver.memoryOverhead': '384',
    'spark.executor.memoryOverhead': '1024'
  }
};

describe('Knox 2.0 in front of a real ResourceManager', () => {
  const knox = new Knox();
  let simulator;
  /** Ambari, Livy and the History Server are stand-ins. */
  let others;
  let running;
  const readerOf = (topology, options = {}) =>
    readerFor({ url: `${knox.url}/${topology}` }, options);

  beforeAll(async () => {
    simulator = new Simulator('3.3');
    others = await Gateway.start({
      cluster: CLUSTER,
      apps: [session(1, 0, { livy: { id: 1, hasNoApp: true } })]
    });
    // Knox checks the login for the others, and passes it on to Ambari alone.
    others.ambariLogin = { authorization: others.authorization };
    others.authorization = undefined;
    const yarn = await simulator.start(readDescription(CLUSTER), true);
    const RESOURCEMANAGER = `${yarn}/ws`;
    const { app } = await simulator.launch({
      memory: 1408,
      vcores: 1,
      user: 'livy',
      queue: 'default'
    });
    await simulator.ask(app, { memory: 7168, vcores: 1 }, 8);
    await simulator.settle();
    [running] = (await readerFor({ yarn }, { password: '' }).read()).facts.apps;
    await knox.start({
      full: {
        AMBARI: others.url,
        LIVYSERVER: `${others.url}/livy`,
        SPARK3HISTORYUI: others.url,
        YARNUI: yarn,
        RESOURCEMANAGER
      },
      'rest-only': { RESOURCEMANAGER }
    });
  }, 240_000);

  afterAll(() => Promise.all([knox.stop(), simulator.stop(), others.stop()]));

  it('gives every source from the address of a topology', async () => {
    const { facts, faults, sessions } = await readerOf('full').read();
    expect([faults, sessions.length]).toEqual([[], 1]);
    expect(facts).toMatchObject({
      sparkVersion: '3.3',
      livyVersion: '0.5.0',
      origins: { nodes: 'yarn', queues: 'yarn', spark: 'ambari' }
    });
  });

  it("gives YARN's settings without Ambari", async () => {
    const undo = others.override(/^\/api\/v1\/clusters/, [503]);
    const { facts } = await readerOf('full').read().finally(undo);
    expect(facts.properties['yarn.scheduler.maximum-allocation-mb']).toBe(
      '25600'
    );
  });

  it.each(['full', 'rest-only'])(
    "grants a running session's own cell in full, through %s",
    async topology => {
      const freeFor = async replaced =>
        checkBody(CELL, (await readerOf(topology).read(replaced)).facts)
          .grantedExecutors;
      expect([
        await freeFor(undefined),
        await freeFor({ appId: running.id })
      ]).toEqual([1, 8]);
    }
  );

  it("looks for a finished run on Spark 3's History Server", async () => {
    await findRun(readerOf('full'), { appId: appId(99) });
    expect(others.requests.map(request => request.path)).toContain(
      `/api/v1/applications/${appId(99)}`
    );
  });

  it('names a wrong password, and sends it to Ambari once', async () => {
    const reader = readerOf('full', { password: 'wrong' });
    const before = others.requests.length;
    await reader.read();
    const { facts, faults } = await reader.read();
    expect([facts, faults.map(fault => fault.kind)]).toEqual([
      undefined,
      ['wrong-password']
    ]);
    expect(others.requests).toHaveLength(before + 1);
  });
});
