import { CAPACITY } from '../support/clusters';
import { DOMINANT, Dice, FAIR } from '../support/random-cluster';

const times = (count, make) =>
  Array.from({ length: count }, (_, index) => make(index));
const services = count =>
  times(count, index => ({
    name: `Thrift ${index}`,
    memory: `${1024 * (index + 1)}m`,
    vcores: 1 + (index % 3)
  }));
const apps = count =>
  times(count, index => ({ name: `app ${index}`, queue: 'default' }));

function manyQueues(count) {
  const names = ['default', ...times(count - 1, index => `team${index}`)];
  return Object.fromEntries([
    [`${CAPACITY}.root.queues`, names.join()],
    ...names.map(name => [
      `${CAPACITY}.root.${name}.capacity`,
      name === 'default' ? 50 : 50 / (count - 1)
    ])
  ]);
}

export const PLAIN = { nodes: [{ count: 8, memory: '25g', vcores: 16 }] };

export const CROWDED = {
  name: 'crowded',
  nodes: [{ count: 200, memory: '100g', vcores: 32 }],
  services: services(5),
  apps: apps(250)
};

/** Described clusters and choices that once took seconds. */
export const KNOWN_CASES = {
  '200 nodes, 250 apps and five services': [CROWDED, { profile: 'large' }],
  'a mistyped queue among 2,000': [
    { ...PLAIN, properties: manyQueues(2000) },
    { queue: 'taem7' }
  ]
};

/** A cluster and choices from the far ends of what is accepted. */
export function extremeCase(seed) {
  const dice = new Dice(seed);
  const sometimes = (...options) =>
    dice.chance(40) ? dice.pick(...options) : undefined;
  const kinds = dice.pick(1, 2, 3, 8, 16, 200);
  const hasLabel = dice.chance(20);
  const nodes = times(kinds, index => ({
    count: dice.pick(1, 3, 7, 31, 200),
    memory: `${dice.between(8, 256) * 1024 - index}m`,
    vcores: dice.pick(8, 16, 64),
    ...(hasLabel && index % 2 === 1 && { label: 'spare' })
  }));
  const cluster = {
    nodes,
    services: services(dice.pick(0, 1, 2, 3, 5, 8, 30)),
    sharedLabels: hasLabel ? ['spare'] : [],
    apps: sometimes(apps(3), apps(20), apps(60), apps(499)),
    properties: {
      ...dice.pick({}, DOMINANT, FAIR, manyQueues(dice.pick(2, 200))),
      'yarn.scheduler.minimum-allocation-mb': dice.pick(1, 32, 512, 1024)
    }
  };
  const choices = {
    profile: dice.pick('io', 'complex', 'large', 'concurrent'),
    apps: sometimes(2, 5, 12, 30, 100, 400, 500),
    executorMemory: sometimes(512, 3000, 60_000, 400_000),
    executorCores: sometimes(1, 16, 100),
    driverMemory: sometimes(512, 16_384, 200_000)
  };
  return [cluster, choices];
}
