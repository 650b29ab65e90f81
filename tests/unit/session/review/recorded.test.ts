// The replies are real Spark's, recorded by `npm run record`.
import { findRun } from '../../../../src/cluster/spark/find';
import { review } from '../../../../src/session/review/review';
import { checkBody } from '../../../../src/sizing/check';
import { fixture } from '../../../support/cases';
import { cluster, codesOf } from '../../../support/clusters';
import { appId } from '../../../support/gateway/scene';
import { sparkTuner } from '../../../support/processes';
import { readerFor, useGateways } from '../../../support/reading';

const start = useGateways();
const APP = appId(1);
const facts = cluster(2, '3g', 4, {
  'yarn.scheduler.minimum-allocation-mb': 256
});

async function serve(replies) {
  const gateway = await start();
  gateway.runs[APP] = replies;
  return gateway;
}

it.each([
  ['healthy', {}, { executorMemory: '512M', numExecutors: 2 }],
  ['shortfall', {}, { executorMemory: '1600M', numExecutors: 2 }],
  ['out-of-memory', { executor: '1' }, { executorMemory: '1G' }],
  [
    'container-killed',
    { executor: '1' },
    {
      executorMemory: '512M',
      conf: { 'spark.executor.memoryOverhead': '1408M' }
    }
  ],
  ['skew', { stage: 1 }, { conf: { 'spark.default.parallelism': '16' } }],
  ['spill', { stage: 2 }, { conf: { 'spark.default.parallelism': '8' } }]
])(
  'finds %s, and gives a next cell that is granted in full',
  async (name, place, config) => {
    const gateway = await serve(fixture(`runs/${name}.json`));
    const { run } = await findRun(readerFor({ url: gateway.url }), {
      appId: APP
    });
    const result = review(run, facts, { apps: 1 });
    expect(result).toMatchObject({
      findings: [{ code: name, ...place }],
      config,
      checked: true
    });
    expect(result.config.conf?.['spark.speculation']).toBeUndefined();
    expect(checkBody(result.config, facts).verdict).toBe('granted');
  }
);

it('marks the next cell as unchecked where the command has no cluster', async () => {
  const gateway = await serve(fixture('runs/out-of-memory.json'));
  gateway.authorization = undefined;
  const { status, json } = await sparkTuner([
    'review',
    '--spark',
    gateway.url,
    '--app',
    APP,
    '--json'
  ]);
  expect([status, codesOf(json), json.checked]).toEqual([
    0,
    ['out-of-memory', 'unchecked'],
    false
  ]);
  expect(json.config).toMatchObject({
    executorMemory: '1G',
    executorCores: 1,
    numExecutors: 1
  });
  expect(
    await sparkTuner(['review', '--spark', gateway.url, '--app', appId(9)])
  ).toMatchObject({ status: 3 });
});

it('goes to the History Server once the proxy no longer has the run', async () => {
  const gateway = await serve(fixture('runs/healthy.json'));
  gateway.override(/proxy/, [
    302,
    '',
    { Location: 'http://head.cluster.example:18080/history/' }
  ]);
  expect(
    (await findRun(readerFor({ url: gateway.url }), { appId: APP })).run
      .executors
  ).toHaveLength(2);
  expect(gateway.requests.at(-1).path).toMatch(/^\/sparkhistory\//);
});

it('reads 1,000 stages in a bounded number of requests, and reports its progress', async () => {
  const replies = fixture('runs/skew.json');
  const [skewed] = replies['/1/stages'];
  replies['/1/stages'] = Array.from({ length: 1000 }, (_, stageId) => ({
    ...skewed,
    stageId
  }));
  const gateway = await serve(replies);
  gateway.override(/task(Summary|List)$/, ({ path }) => [
    200,
    replies[`/1/stages/1/0/${path.split('/').at(-1)}`]
  ]);
  const progress = [];
  const { run } = await findRun(
    readerFor({ history: gateway.url }),
    { appId: APP },
    { onProgress: (...step) => progress.push(step) }
  );
  expect([run.stages.length, gateway.requests.length, progress.at(-1)]).toEqual(
    [1000, 20, [12, 12]]
  );
});

it("reads Spark 2.4's replies, which lack stage GC times and peak memory", async () => {
  const older = JSON.parse(
    JSON.stringify(fixture('runs/healthy.json')),
    (key, value) =>
      ['jvmGcTime', 'peakMemoryMetrics'].includes(key)
        ? undefined
        : key === 'totalGCTime'
          ? 2000
          : value
  );
  const { run } = await findRun(
    readerFor({ history: (await serve(older)).url }),
    { appId: APP }
  );
  expect(codesOf(review(run, facts, { apps: 1 }))).toEqual(['gc']);
});
