// What the judge on real ResourceManagers cannot show: the doubts, and other releases.
import { readDescription } from '../../../src/cluster/description/read';
import { describeCluster } from '../../../src/cluster/description/write';
import { checkBody } from '../../../src/sizing/check';
import { plan } from '../../../src/sizing/plan';
import {
  CAPACITY,
  codesOf,
  d4v2,
  findingOf,
  twoQueues
} from '../../support/clusters';
import { FAIR } from '../../support/random-cluster';
import {
  PLACEMENT_SCENES,
  SHARING_SCENES
} from '../../support/scenes/placement';

const NODES = [{ count: 8, memory: '25g', vcores: 16 }];
const sceneOf = (name, rest) =>
  readDescription({
    nodes: NODES,
    ...[...PLACEMENT_SCENES, ...SHARING_SCENES].find(
      ([each]) => each === name
    )[1],
    ...rest
  });

it.each([
  ['by group', { user: 'ana' }, 'groups'],
  ['by name', {}, 'runs as'],
  ['Fair to the primary group', { user: 'ana' }, 'groups'],
  ['no mapping', { user: 'bo', rulesUnread: true }, 'could not be read']
])('warns of the queue %s, until one is named', (name, rest, reason) => {
  const facts = sceneOf(name, rest);
  expect(findingOf(plan(facts), 'queue-unsure').message).toContain(reason);
  expect(codesOf(plan(facts, { queue: 'etl' }))).not.toContain('queue-unsure');
});

it.each([
  [['default', 'etl'], 'default', false],
  [['root.ana'], 'ana', false],
  [['etl'], 'team.etl', true],
  [[], 'ana', true]
])(
  'takes earlier apps in %j as evidence for %s',
  (earlierQueues, queue, isUnsure) => {
    const result = plan(
      sceneOf('no mapping', { user: 'ana', rulesUnread: true, earlierQueues })
    );
    expect([result.queue, codesOf(result).includes('queue-unsure')]).toEqual([
      queue,
      isUnsure
    ]);
  }
);

it("counts the apps in other users' own queues", () => {
  const apps = ['bo', 'cy'].map(user => ({
    name: 'app',
    user,
    queue: `root.users.${user}`
  }));
  const result = plan(
    sceneOf('created from a template', { user: 'ana', apps })
  );
  expect(result).toMatchObject({ apps: 3, admitted: 3, queue: 'users.ana' });
});

it.each(PLACEMENT_SCENES)(
  'keeps the rules "%s" in an exported description',
  name => {
    const facts = sceneOf(name, { user: 'ana', groups: ['staff', 'etl'] });
    expect(readDescription(JSON.stringify(describeCluster(facts)))).toEqual(
      facts
    );
  }
);

it("reads EMR's label for masters as Hadoop's", () => {
  const upstream = sceneOf('one core node');
  const properties = Object.fromEntries(
    Object.entries(upstream.properties).map(([key, value]) => [
      key.replace('resourcemanager.node', 'node'),
      value
    ])
  );
  expect(plan({ ...upstream, properties }, { apps: 4 })).toEqual(
    plan(upstream, { apps: 4 })
  );
  expect(plan(upstream, { apps: 4 }).admitted).toBe(2);
});

it('takes a whole path only from Hadoop 3.3', () => {
  const verdictOn = hadoopVersion =>
    checkBody({ queue: 'root.etl' }, d4v2(twoQueues(50), { hadoopVersion }))
      .verdict;
  expect(['3.1.1', '3.3.4'].map(verdictOn)).toEqual(['refused', 'granted']);
});

it('names a few near queues of very many', () => {
  const names = Array.from({ length: 2000 }, (_, index) => `team${index}`);
  const facts = d4v2({ [`${CAPACITY}.root.queues`]: names.join() });
  const { message } = findingOf(
    plan(facts, { queue: 'taem7' }),
    'unknown-queue'
  );
  expect(message).toMatch(/do: team7, .*, 1992 more\.$/);
});

it('is unsure, and refuses nothing, where a queue could not be read', () => {
  const odd = d4v2(twoQueues(50, { 'maximum-capacity': 'NaN' }));
  const unread = d4v2({}, { assumed: ['queues'] });
  expect(
    [
      checkBody({}, odd),
      checkBody({ queue: 'etl' }, odd),
      checkBody({ queue: 'etl' }, unread)
    ].map(each => each.verdict)
  ).toEqual(['unchecked', 'granted', 'unchecked']);
});

it('never passes over a part of a description in silence', () => {
  const fairQueues = [
    { name: 'etl', maxResources: { memory: '10g', vcores: 9 } }
  ];
  const body = { queue: 'etl', numExecutors: 9 };
  expect(checkBody(body, d4v2({}, { fairQueues }))).toMatchObject({
    grantedExecutors: checkBody(body, d4v2(FAIR, { fairQueues }))
      .grantedExecutors,
    verdict: 'partial'
  });
  expect(codesOf(plan(d4v2(twoQueues(50), { fairQueues })))).toContain(
    'fair-queues-ignored'
  );
  expect(
    codesOf(plan(d4v2({ 'yarn.nodemanager.resource.memory-mb': 8192 })))
  ).toContain('node-size-differs');
});

it('names an assumed deploy mode, or a one-core maximum, where it is the cause', () => {
  const messageOn = properties =>
    checkBody({ driverMemory: '30g' }, d4v2(properties)).findings[0].message;
  expect(messageOn({})).toContain('livy.spark.deploy-mode');
  expect(messageOn({ 'livy.spark.deploy-mode': 'cluster' })).not.toContain(
    'deploy-mode'
  );
  const oneCore = 'yarn.scheduler.maximum-allocation-vcores';
  expect(findingOf(plan(d4v2({ [oneCore]: 1 })), 'size-lowered').setting).toBe(
    oneCore
  );
});
