import { readDescription } from '../../src/cluster/description/read';
import { describeCluster } from '../../src/cluster/description/write';
import { checkBody } from '../../src/sizing/check';
import { plan } from '../../src/sizing/plan';
import { d4v2, twoQueues } from '../support/clusters';
import { KINDS, randomScenario } from '../support/random-cluster';
import { readerFor } from '../support/reading';
import { Simulator } from '../support/simulator';
import { asksOf } from './trials';

const CLUSTERS = Number(process.env.REST_CLUSTERS ?? 36);
const FIRST_SEED = 1200;

describe.each(['3.3', '3.4'])(
  "the REST API of Hadoop %s's ResourceManager",
  hadoop => {
    const seeds = Array.from(
      { length: CLUSTERS },
      (_, index) => FIRST_SEED + index
    ).filter(seed => KINDS[seed % KINDS.length][1] === hadoop);
    const verdicts = new Set();
    let simulator;
    beforeAll(() => void (simulator = new Simulator(hadoop)));
    afterAll(() => simulator.stop());

    async function read(yarn, user, replaced?) {
      const { facts, faults } = await readerFor(
        { yarn },
        { password: '', user }
      ).read(replaced);
      expect(faults).toEqual([]);
      return facts;
    }

    /** The least that one more session is granted, over its driver's placements. */
    async function leastGranted(asks, user, count) {
      let least;
      for (const first of simulator.everyNode) {
        const { app, node } = await simulator.launch({ ...asks.driver, user }, [
          first,
          ...simulator.everyNode
        ]);
        if (node >= 0) {
          await simulator.ask(app, asks.executor, count);
          await simulator.settle();
          least = Math.min(
            least ?? count,
            (await simulator.executorsOf(app)).length
          );
        }
        await simulator.kill(app);
      }
      return least;
    }

    it.each(seeds)(
      'gives the described plan, and what is free now, for seed %i',
      async seed => {
        const { cluster, request, dice } = randomScenario(seed);
        // YARN alone shows none of Spark's defaults, nor any of Livy's settings.
        const settings = pattern =>
          Object.fromEntries(
            Object.entries(cluster.properties).filter(([key]) =>
              pattern.test(key)
            )
          );
        const described = readDescription({
          ...cluster,
          properties: settings(/^yarn\./),
          sparkVersion: undefined,
          separateUsers: false,
          assumed: ['spark-defaults']
        });
        const conf = settings(/^spark\./);
        const planOn = facts => plan(facts, { ...request, kept: { conf } });
        const essence = ({ numExecutors, executor, limitedBy }) => ({
          numExecutors,
          executor,
          limitedBy
        });
        const yarn = await simulator.start(described, true);
        const services = [];
        for (const service of described.services) {
          const { app, node } = await simulator.launch(
            { ...service, label: undefined, user: 'spark' },
            dice.shuffled(simulator.everyNode)
          );
          // One that the queue holds back is no fixed footprint.
          await (node < 0 ? simulator.kill(app) : services.push(service));
        }
        const planned = planOn({ ...described, services });
        expect(essence(planOn(await read(yarn, 'ana')))).toEqual(
          essence(planned)
        );
        if (!planned.usable) {
          return;
        }

        const asks = asksOf({ properties: conf }, planned);
        for (let others = dice.between(1, 3); others > 0; others--) {
          const spec = {
            memory: dice.pick(2048, 4096, 6144),
            vcores: dice.between(1, 2)
          };
          const queue = dice.pick(
            asks.driver.queue,
            asks.driver.queue,
            described.services[0]?.queue ?? asks.driver.queue
          );
          const order = dice.shuffled(simulator.everyNode);
          const { app, node } = await simulator.launch(
            { ...spec, queue, user: dice.pick('ana', 'bo') },
            order
          );
          const count = dice.between(1, 4);
          if (node >= 0) {
            await simulator.ask(app, spec, count);
            await simulator.settle(order);
          }
          // An app with requests unmet would compete for the room, which is not modelled.
          if (node < 0 || (await simulator.executorsOf(app)).length < count) {
            await simulator.kill(app);
          }
        }
        const facts = await read(yarn, 'ana');
        const live = planOn(facts);
        expect(essence(live)).toEqual(essence(planned));
        expect(
          planOn(readDescription(JSON.stringify(describeCluster(facts))))
        ).toEqual(live);

        const least = await leastGranted(asks, 'ana', 60);
        const greedy = checkBody(
          {
            ...live.config,
            numExecutors: 60,
            conf: {
              ...live.config.conf,
              'spark.dynamicAllocation.enabled': 'false'
            }
          },
          facts
        );
        verdicts.add(greedy.verdict);
        expect([greedy.verdict === 'waits', greedy.grantedExecutors]).toEqual([
          least === undefined,
          least ?? 0
        ]);
        expect(live.freeNow).toMatchObject({
          waits: least === undefined,
          count: Math.min(least ?? 0, live.numExecutors)
        });
      }
    );

    it('met both a shortfall and a wait', () => {
      expect([...verdicts]).toEqual(
        expect.arrayContaining(['partial', 'waits'])
      );
    });

    it("counts the replaced session's containers as free, and a reserved node as taken", async () => {
      const yarn = await simulator.start(
        d4v2({ 'yarn.scheduler.capacity.maximum-am-resource-percent': 1 }),
        true
      );
      const driver = { memory: 2048, vcores: 1, queue: 'default' };
      const { app } = await simulator.launch({
        ...driver,
        user: 'livy',
        name: 'greedy'
      });
      await simulator.ask(app, { memory: 7168, vcores: 1 }, 26);
      await simulator.settle();
      const body = { executorMemory: '1g', numExecutors: 200 };
      const { grantedExecutors, findings } = checkBody(
        body,
        await read(yarn, 'livy')
      );
      const asks = { driver, executor: { memory: 1408, vcores: 1 } };
      expect(grantedExecutors).toBe(
        (await leastGranted(asks, 'livy', 200)) ?? 0
      );
      expect(findings[0].message).toContain('held by greedy (livy');
      expect(
        checkBody(body, await read(yarn, 'livy', { appId: app }))
          .grantedExecutors
      ).toBe(95);
    });

    it.each([
      ['stopped', twoQueues(50, { state: 'STOPPED' }), 'default'],
      ['without capacity', twoQueues(0), 'default'],
      ['unknown', twoQueues(50), 'nope'],
      ['a parent', twoQueues(50), 'root']
    ])(
      'refuses a queue that is %s, as we say it will',
      async (_, properties, queue) => {
        const described = d4v2(properties, { hadoopVersion: hadoop });
        const yarn = await simulator.start(described, true);
        for (const facts of [described, await read(yarn, 'livy')]) {
          expect(checkBody({ queue }, facts).verdict).toBe('refused');
        }
        await expect(
          simulator.launch({ memory: 2048, vcores: 1, queue, user: 'livy' })
        ).rejects.toThrow(/queue/i);
      }
    );
  }
);
