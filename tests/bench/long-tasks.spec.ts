import { expect } from '@playwright/test';

import { test } from '../support/fixtures';
import { THRIFT_SERVER, session } from '../support/gateway/scene';
import { SETTINGS } from '../support/lab';
import { LONG_TASK, report } from './measure';
import { CROWDED } from './worst-cases';

const liveApps = executors => [
  ...CROWDED.apps.map((_, id) => session(id, executors)),
  ...CROWDED.services.map((_, index) => ({
    ...THRIFT_SERVER,
    queue: 'default',
    containers: [1024 * (index + 1)]
  }))
];

/** Gives a way to report the longest task during a piece of work. */
async function watchTasks(page, source) {
  await page.waitForTimeout(2000);
  await page.evaluate(() => {
    window.durations = [];
    new PerformanceObserver(list =>
      window.durations.push(...list.getEntries().map(each => each.duration))
    ).observe({ type: 'longtask' });
  });
  return async (what, work) => {
    await work();
    await page.waitForTimeout(1500);
    const durations = await page.evaluate(() => window.durations.splice(0));
    const longest = Math.max(0, ...durations);
    report(`${source}, ${what}: longest long task`, longest, LONG_TASK, 1);
  };
}

for (const source of ['described', 'live']) {
  test(`a crowded cluster, ${source}`, async ({ lab, gateway, page }) => {
    if (source === 'live') {
      gateway.show({ name: 'crowded', nodes: CROWDED.nodes }, liveApps(2));
      lab.useSparkmagic(gateway);
    } else {
      lab.jupyter.setSettings(SETTINGS, {
        cluster: 'described:crowded',
        describedClusters: [CROWDED]
      });
    }
    await lab.open();
    // The first change of sidebar is a long task of JupyterLab's own.
    await page.locator('.jp-SideBar [data-id="table-of-contents"]').click();
    const reportOn = await watchTasks(page, source);

    await reportOn('opening', () => lab.togglePanel());
    await expect(lab.count).toBeVisible();
    await reportOn('unfolding', () =>
      lab.unfold('Why this size', 'The cell', 'Cluster')
    );
    await reportOn('each workload and slider', async () => {
      for (const profile of ['complex', 'concurrent', 'large']) {
        await lab.field('Workload').selectOption(profile);
      }
      for (const name of [
        'Concurrent apps',
        'Executor cores',
        'Executor memory'
      ]) {
        for (let step = 0; step < 5; step++) {
          await lab.slider(name).press('ArrowLeft');
        }
      }
    });
    if (source === 'live') {
      gateway.show({ name: 'crowded', nodes: CROWDED.nodes }, liveApps(3));
      await reportOn('a refresh that finds changes', () =>
        lab.button('Refresh').click()
      );
    }
  });
}
