import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { readProbe } from '../../src/cluster/probe/read';
import { PROBE_SNIPPETS } from '../../src/cluster/probe/snippets';
import { plan } from '../../src/sizing/plan';
import { eventually, execute, sparkTuner } from '../support/processes';
import { Stack, getJson } from '../support/stack';
import { describeRuns } from './runs';

jest.setTimeout(400_000);

const SMALL = [
  '--executor-memory',
  '600m',
  '--executor-cores',
  '1',
  '--driver-memory',
  '600m'
];
let stack;
let source;
beforeAll(async () => {
  stack = await Stack.start();
  source = ['--yarn', stack.yarn, '--livy', stack.livy];
});
afterAll(() => stack?.stop());

it('runs exactly numExecutors in each of two batches with the planned body', async () => {
  const { json: planned } = await sparkTuner([
    'plan',
    ...source,
    ...SMALL,
    '--apps=2',
    '--json'
  ]);
  expect(planned).toMatchObject({
    apps: 2,
    numExecutors: 2,
    containerMiB: 1024,
    limitedBy: 'node-memory'
  });

  const release = join(stack.home, 'release');
  const batches = [
    await stack.submit(planned.config, ['hold', release]),
    await stack.submit(planned.config, ['hold', release])
  ];
  const apps = await Promise.all(batches.map(batch => stack.appIdOf(batch)));
  const counts = () =>
    Promise.all(apps.map(app => stack.runningExecutors(app)));
  await eventually(
    async () => (await counts()).every(count => count >= 2),
    240,
    counts
  );
  expect(await counts()).toEqual([2, 2]);
  const { clusterMetrics } = await getJson(
    `${stack.yarn}/ws/v1/cluster/metrics`
  );
  expect(clusterMetrics).toMatchObject({
    availableMB: 0,
    containersPending: 0
  });

  const { json: facts } = await sparkTuner(['facts', ...source]);
  expect(facts.apps.map(app => app.id).sort()).toEqual([...apps].sort());
  const third = await sparkTuner(['check', ...source, '-', '--json'], {
    input: JSON.stringify(planned.config)
  });
  expect(third).toMatchObject({ status: 1, json: { verdict: 'waits' } });
  const { json: live } = await sparkTuner([
    'review',
    ...source,
    '--app',
    apps[0],
    '--json'
  ]);
  expect(live).toMatchObject({
    askedExecutors: 2,
    grantedExecutors: 2,
    findings: [{ code: 'too-short' }]
  });

  writeFileSync(release, '');
  await Promise.all(apps.map(app => stack.finished(app)));
});

it.each([
  [
    'python',
    'spark-submit',
    'from pyspark import SparkContext\nsc = SparkContext()\n'
  ],
  ['scala', 'spark-shell', '']
])(
  'reads the cluster through a %s session',
  async (language, program, prelude) => {
    const script = join(stack.home, 'probe.py');
    const code = prelude + PROBE_SNIPPETS[language];
    writeFileSync(script, code);
    const { stdout, stderr } = await execute(
      join(stack.env.SPARK_HOME, 'bin', program),
      [
        '--master',
        'yarn',
        '--num-executors',
        '1',
        '--conf',
        'spark.executor.memoryOverhead=640',
        '--conf',
        'spark.my.password=hush',
        ...(prelude ? [script] : [])
      ],
      { env: stack.env, cwd: stack.home, input: code }
    );
    const facts = await readProbe(stdout + stderr);
    expect(facts).toMatchObject({
      sparkVersion: '3.5.6',
      hadoopVersion: '3.3.4',
      properties: {
        'yarn.scheduler.minimum-allocation-mb': '256',
        'spark.submit.deployMode': 'client'
      },
      apps: [{ role: 'replaced' }]
    });
    expect(JSON.stringify(facts)).not.toContain('hush');
    // Six slots less the application master's, and the session's own containers count as free.
    const request = {
      apps: 1,
      executorMemory: 450,
      executorCores: 1,
      conf: { 'spark.executor.memoryOverhead': '574' }
    };
    expect(plan(facts, request)).toMatchObject({
      numExecutors: 5,
      freeNow: { count: 5 }
    });
    expect(plan(facts, { ...request, conf: {} }).containerMiB).toBe(1280);
    await stack.finished(facts.apps[0].id);
  }
);

describeRuns(() => stack);
