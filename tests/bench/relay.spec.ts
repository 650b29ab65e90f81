import { expect } from '@playwright/test';

import { test } from '../support/fixtures';
import { quantile, report } from './measure';

const APPS = Array.from({ length: 26 * 1024 }, (_, id) => ({
  id,
  name: `app ${id}`,
  diagnostics: 'Waiting for a container. '.repeat(40)
}));

test('a 26 MiB reply', async ({ lab, gateway }) => {
  const { jupyter } = lab;
  const body = JSON.stringify({ apps: { app: APPS } });
  gateway.override(/apps$/, [200, body]);
  lab.useSparkmagic(gateway);
  const query = new URLSearchParams({
    id: 'sparkmagic:python',
    url: `${gateway.url}/ws/v1/cluster/apps`,
    token: jupyter.token
  });
  const [stalls, readings] = [[], []];
  for (let round = 0; round < 7; round++) {
    const start = performance.now();
    let length;
    const reading = fetch(`${jupyter.url}spark-tuner/read?${query}`)
      .then(response => response.arrayBuffer())
      .then(bytes => (length = bytes.byteLength));
    let longest = 0;
    while (length === undefined) {
      const asked = performance.now();
      await jupyter.api('api/status');
      longest = Math.max(longest, performance.now() - asked);
    }
    expect(await reading).toBeGreaterThan(body.length);
    readings.push(performance.now() - start);
    stalls.push(longest);
  }
  report(
    "the server's longest wait for others against the whole reading",
    quantile(stalls, 0.5),
    quantile(readings, 0.5),
    0.25
  );
});
