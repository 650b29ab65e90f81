import { isAllowed } from '../../../src/cluster/allowlist';
import { readDescription } from '../../../src/cluster/description/read';
import { describeCluster } from '../../../src/cluster/description/write';
import { plan } from '../../../src/sizing/plan';
import { GUIDE_REQUEST, codesOf } from '../../support/clusters';
import { ambariResources } from '../../support/gateway/ambari';
import { THRIFT_SERVER, appId, session } from '../../support/gateway/scene';
import { readerFor, useGateways } from '../../support/reading';

const start = useGateways();
const withoutAmbari = ({ url }) => ({ yarn: url, livy: `${url}/livy` });

describe('always-on apps', () => {
  const LLAP = {
    name: 'llap0',
    user: 'hive',
    type: 'yarn-service',
    containers: [1024, 24576, 24576, 24576]
  };

  it('hold all their containers, and are not notebooks', async () => {
    const gateway = await start({
      apps: [
        LLAP,
        { name: 'sleeper', type: 'yarn-service', containers: [1024] },
        { name: 'ats-hbase', containers: [1024] }
      ]
    });
    const { facts } = await readerFor({ url: gateway.url }).read();
    expect(facts.services).toMatchObject([
      { memory: 1024, containers: { count: 3, memory: 24576 } },
      { name: 'sleeper' },
      { name: 'ats-hbase' }
    ]);
    expect(plan(facts).apps).toBe(2);
    // Three nodes are full, and the masters may take one of the others' 15 places.
    expect(plan(facts, { ...GUIDE_REQUEST, apps: 1 }).numExecutors).toBe(14);
  });

  it("never include a notebook in the Thrift server's queue", async () => {
    const gateway = await start({
      apps: [session(1, 1, { queue: 'thriftsvr' })]
    });
    const { facts } = await readerFor(withoutAmbari(gateway)).read();
    expect([facts.services, facts.apps[0].role]).toEqual([[], undefined]);
  });

  it("include a busy Thrift server's minimum, which only Ambari knows", async () => {
    const gateway = await start({
      apps: [{ ...THRIFT_SERVER, containers: [1024, 4096, 4096, 4096] }]
    });
    gateway.ambari = ambariResources(gateway.scene);
    const [, { properties }] =
      gateway.ambari.service_config_versions.at(-1).configurations;
    properties['spark.dynamicAllocation.minExecutors'] = '2';
    const whole = await readerFor({ url: gateway.url }).read();
    expect(whole.facts.services).toMatchObject([
      { memory: 1024, containers: { count: 2, memory: 4096 } }
    ]);
    const partial = await readerFor(withoutAmbari(gateway)).read();
    expect(partial.facts.services[0].containers).toBeUndefined();
    expect([whole, partial].map(codesOf)).toEqual([
      [],
      ['thrift-minimum-unknown']
    ]);
  });
});

describe("the session's user", () => {
  const of = (user, livy = {}) =>
    session(1, 2, { user, livy: { id: 1, ...livy } });

  it.each([
    [
      'runs as bob, by his cell',
      of('bob', { proxyUser: 'bob' }),
      'alice',
      true
    ],
    [
      'is owned by bob',
      of('bob', { owner: 'bob', proxyUser: 'bob' }),
      'alice',
      true
    ],
    [
      "runs as the server's account",
      of('svc-livy', { owner: 'bob' }),
      'svc-livy',
      false
    ],
    ['is her own', of('alice', { proxyUser: 'alice' }), 'alice', false]
  ])(
    "for alice, where Livy's only session %s",
    async (_, app, user, separateUsers) => {
      const gateway = await start({ apps: [app] });
      gateway.authorization = undefined;
      const reader = readerFor(withoutAmbari(gateway), {
        user: 'alice@EXAMPLE'
      });
      expect((await reader.read()).facts).toMatchObject({
        user,
        separateUsers
      });
      expect((await reader.read(undefined, { runAs: 'etl' })).facts.user).toBe(
        'etl'
      );
    }
  );

  it.each([
    ['bob', 'admin'],
    ['livy', 'livy']
  ])(
    'with YARN alone, where a session runs as %s, is %s',
    async (owner, user) => {
      const gateway = await start({ apps: [of(owner)] });
      expect((await readerFor({ yarn: gateway.url }).read()).facts.user).toBe(
        user
      );
    }
  );
});

it("reads Livy's version and names, and asks a running app once for Spark's version", async () => {
  const gateway = await start({
    apps: [
      {
        name: 'a job with a Spark of its own',
        user: 'bob',
        containers: [1024],
        sparkVersion: '4.0.0'
      },
      session(1, 1, {
        livy: { id: 1, name: 'etl' },
        sparkVersion: '3.3.1.5.1.6.7'
      }),
      session(2, 1, { livy: { id: 2, name: 'nightly', isBatch: true } })
    ]
  });
  const reader = readerFor(withoutAmbari(gateway));
  await reader.read();
  const { facts } = await reader.read();
  expect(facts).toMatchObject({ livyVersion: '0.5.0', sparkVersion: '3.3.1' });
  expect(facts.apps.map(app => app.livyName)).toEqual([
    undefined,
    'etl',
    undefined
  ]);
  expect(
    gateway.requests.filter(({ path }) => /version$/.test(path))
  ).toHaveLength(2);
});

it("frees the replaced session's memory where YARN hides its containers", async () => {
  const gateway = await start({ apps: [session(1, 20), session(2, 2)] });
  const freeNow = async () => {
    const { facts } = await readerFor({ url: gateway.url }).read({
      appId: appId(1)
    });
    return plan(facts, GUIDE_REQUEST).freeNow;
  };
  const exact = await freeNow();
  gateway.override(/containers$/, [403]);
  expect([await freeNow(), exact.count]).toEqual([exact, 12]);
});

it("notes where the user's apps ran, if no source has the placement rules", async () => {
  const ended = (user, queue, state = 'FINISHED') => ({ user, queue, state });
  const gateway = await start({
    apps: [
      ended('zoë', 'old'),
      ended('zoë', 'new', 'KILLED'),
      ended('zoë', 'mistyped', 'FAILED'),
      ended('bob', 'other'),
      session(1, 1, { user: 'zoë' })
    ]
  });
  const factsFrom = async input =>
    (await readerFor(input).read(undefined, { runAs: 'zoë' })).facts;
  expect(await factsFrom({ yarn: gateway.url })).toMatchObject({
    rulesUnread: true,
    earlierQueues: ['default', 'new', 'old']
  });
  expect((await factsFrom({ url: gateway.url })).rulesUnread).toBeUndefined();
});

it('asks for nothing that the relay would refuse', async () => {
  const gateway = await start({ apps: [session(1)] });
  for (const input of [{ url: gateway.url }, withoutAmbari(gateway)]) {
    const reader = readerFor(input);
    const { http, addresses } = reader.connection;
    const refused = [];
    http.interceptors.request.use(request => {
      refused.push(...(isAllowed(request.url, addresses) ? [] : [request.url]));
      return request;
    });
    for (const runAs of ['zoë@EXAMPLE.COM', 'a&doAs=b']) {
      await reader.read({ appId: appId(1) }, { runAs });
    }
    await http.get(`${gateway.url}/ws/v1/cluster/apps?doAs=b`);
    expect(refused).toEqual([`${gateway.url}/ws/v1/cluster/apps?doAs=b`]);
  }
});

it('keeps the name of a dead session, which Livy still refuses', async () => {
  const gateway = await start({
    apps: [{ state: 'FAILED', livy: { id: 1, name: 'etl', state: 'dead' } }]
  });
  const { facts } = await readerFor({ url: gateway.url }).read();
  expect(readDescription(describeCluster(facts))).toMatchObject({
    endedLivyNames: ['etl']
  });
});
