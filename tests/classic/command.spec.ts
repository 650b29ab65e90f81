import { join } from 'node:path';

import { expect } from '@playwright/test';

import { ROOT } from '../support/cases';
import { Gateway, PASSWORD, USER } from '../support/gateway';
import { session } from '../support/gateway/scene';
import { VENV_BIN, execute, sparkTuner } from '../support/processes';
import { test } from './release';

const NODE_16 = join(ROOT, '.cache/node16/node_modules/.bin/node');
const SAMPLE = ['--cluster', join(ROOT, 'examples', 'cluster.json')];
const SIZES = ['--apps=2', '--executor-memory=6g', '--executor-cores=4'];
const NO_CONFIG = { SPARKMAGIC_CONF_DIR: join(ROOT, 'tests/no-such-folder') };

/** Run the one file on Node 16, expect what the package's command gives, and give it. */
async function runOnBoth(release, args, { env = {}, input = '' } = {}) {
  const options = { env: { ...NO_CONFIG, ...env }, input, cwd: release.folder };
  const [old, { json, ...current }] = await Promise.all([
    execute(NODE_16, [release.command, ...args], options),
    sparkTuner(args, options)
  ]);
  expect(old).toEqual(current);
  return { ...old, json };
}

let gateway;
test.beforeEach(async () => {
  gateway = await Gateway.start({ apps: [session(3)] });
});
test.afterEach(() => gateway.stop());

test('the one-file command works on files, on Node 16', async ({ release }) => {
  expect((await execute(NODE_16, ['--version'])).stdout).toMatch(/^v16\./);
  expect((await runOnBoth(release, ['--help'])).stdout).toContain('plan');
  expect(
    (await runOnBoth(release, ['plan', ...SAMPLE, ...SIZES])).stdout
  ).toContain('"numExecutors": 12');

  const input = '%%configure -f\n{"executorMemory": "99G", "numExecuters": 2}';
  const checked = await runOnBoth(release, ['check', '-', ...SAMPLE], {
    input
  });
  expect(checked.stdout).toContain('numExecutors');

  const notebook = join(ROOT, 'examples', 'example.ipynb');
  const args = ['check', notebook, '--offline', '--json'];
  expect((await runOnBoth(release, args)).json).toBeDefined();
});

test('it reads a cluster, follows a redirect and names a fault', async ({
  release
}) => {
  const args = ['plan', '--url', gateway.url, ...SIZES];
  const env = { SPARK_TUNER_PASSWORD: PASSWORD };
  gateway.override(/\/nodes$/, ({ path }) => [
    302,
    '',
    { Location: `${path}/` }
  ]);
  expect((await runOnBoth(release, args, { env })).stdout).toContain(
    '"numExecutors": 12'
  );
  expect(gateway.requests.map(({ path }) => path)).toContain(
    '/ws/v1/cluster/nodes/'
  );
  const wrong = { env: { SPARK_TUNER_PASSWORD: 'wrong' } };
  expect((await runOnBoth(release, args, wrong)).stderr).toMatch(/password/);
});

test('it asks a terminal for the password', async ({ release }) => {
  const typeAtPrompt = `
import os, pty, sys
def read(terminal):
    text = os.read(terminal, 4096)
    if b"Password for" in text and not typed:
        typed.append(os.write(terminal, sys.argv[1].encode() + b"\\r"))
    return text
typed = []
pty.spawn(sys.argv[2:], read)`;
  const { stdout } = await execute(
    join(VENV_BIN, 'python'),
    [
      ...['-c', typeAtPrompt, PASSWORD, NODE_16, release.command],
      ...['plan', '--url', gateway.url, '--user', USER, ...SIZES]
    ],
    { env: NO_CONFIG, timeout: 60_000 }
  );
  expect(stdout).toContain('"numExecutors": 12');
  expect(stdout).not.toContain(PASSWORD);
});
