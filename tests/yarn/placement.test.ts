import { readDescription } from '../../src/cluster/description/read';
import { checkBody } from '../../src/sizing/check';
import { plan } from '../../src/sizing/plan';
import { codesOf } from '../support/clusters';
import { readerFor } from '../support/reading';
import {
  PLACEMENT_SCENES,
  SHARING_SCENES,
  SUBMISSIONS
} from '../support/scenes/placement';
import { GROUPS_OF, Simulator } from '../support/simulator';

const ASKED = 40;
const BODY = { executorMemory: '5g', numExecutors: ASKED };
const EXECUTOR = { memory: 5632, vcores: 1 };

describe.each(['3.3', '3.4'])('on Hadoop %s', hadoop => {
  let simulator;
  beforeAll(() => void (simulator = new Simulator(hadoop)));
  afterAll(() => simulator.stop());

  const factsOf = (scene, user, rest = {}) =>
    readDescription({
      hadoopVersion: hadoop,
      nodes: [{ count: 8, memory: '25g', vcores: 16 }],
      user,
      groups: GROUPS_OF[user],
      ...scene,
      ...rest
    });

  /** What YARN does with one session: refuses it, makes it wait, or grants so many. */
  async function outcome(
    user,
    queue = 'default',
    count = ASKED,
    memory = 1408
  ) {
    const launched = await simulator
      .launch({ memory, vcores: 1, user, queue })
      .catch(() => undefined);
    if (!launched || launched.node < 0) {
      return launched ? 'waits' : 'refused';
    }
    await simulator.ask(launched.app, EXECUTOR, count);
    await simulator.settle();
    return (await simulator.executorsOf(launched.app)).length;
  }

  const predicted = ({ verdict, grantedExecutors }) =>
    /refused|waits/.test(verdict) ? verdict : grantedExecutors;

  const placementScenes = PLACEMENT_SCENES.filter(
    ([, , since = hadoop]) => since <= hadoop
  );

  it.each(placementScenes)(
    'places a session as we say: %s',
    async (name, scene) => {
      const [ours, real] = [{}, {}];
      await simulator.start(factsOf(scene));
      for (const [user, queue] of SUBMISSIONS) {
        const facts = factsOf(scene, user);
        const body = { ...BODY, ...(queue && { queue }) };
        ours[`${user} ${queue}`] = predicted(checkBody(body, facts));
        real[`${user} ${queue}`] = await outcome(user, queue);
        // A queue that was created for one user would change the next one's share.
        await (name.startsWith('created')
          ? simulator.start(facts)
          : simulator.killAll());
      }
      expect(ours).toEqual(real);
    }
  );

  it.each(placementScenes)(
    'is right or unsure with YARN alone: %s',
    async (_, scene) => {
      const yarn = await simulator.start(factsOf(scene, 'ana'), true);
      const check = async () => {
        const reader = readerFor({ yarn }, { password: '' });
        const { facts } = await reader.read(undefined, { runAs: 'ana' });
        return checkBody(BODY, facts);
      };
      const before = await check();
      const real = await outcome('ana');
      await simulator.killAll();
      expect(
        codesOf(before).includes('queue-unsure') || predicted(before) === real
      ).toBe(true);
      // Her earlier app now shows where she lands.
      expect(predicted(await check())).toBe(real);
    }
  );

  it.each(SHARING_SCENES.filter(([, , , since = hadoop]) => since <= hadoop))(
    'admits and grants as planned: %s',
    async (_, scene, users) => {
      const facts = factsOf(scene, users[0], {
        separateUsers: new Set(users).size > 1
      });
      const { admitted, yarnGrants, driver } = plan(facts, {
        apps: users.length,
        executorMemory: 5120,
        executorCores: 1
      });
      await simulator.start(facts);
      const real = [];
      for (const user of users) {
        real.push(await outcome(user, 'default', yarnGrants, driver.total));
      }
      expect(yarnGrants).toBeGreaterThan(0);
      expect(real).toEqual(
        users.map((_, index) => (index < admitted ? yarnGrants : 'waits'))
      );
    }
  );
});
