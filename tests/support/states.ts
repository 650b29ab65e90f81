import { expect } from '@playwright/test';

import { fixture } from './cases';
import { HDINSIGHT, THRIFT_SERVER, appId, session } from './gateway/scene';
import { code, markdown } from './jupyter';
import { sessionOutput } from './lab';

export const THEMES = {
  light: 'JupyterLab Light',
  dark: 'JupyterLab Dark',
  contrast: 'JupyterLab Dark High Contrast'
};

export async function useTheme(lab, theme) {
  await lab.command('apputils:change-theme', { theme });
  await expect(lab.page.locator('body')).toHaveAttribute(
    'data-jp-theme-name',
    theme
  );
  await expect(lab.page.locator('#jupyterlab-splash')).toHaveCount(0);
}

export const NOTEBOOK = [
  markdown('# Sales by region'),
  code(
    'sales = spark.read.parquet("/data/sales")\nsales.groupBy("region").sum().show()'
  )
];

/** Walk the panel through each of its states, and call `visit` with each one's name. */
export async function walkStates(lab, gateway, visit) {
  await lab.open(NOTEBOOK, { kernel: 'pysparkkernel' });
  await lab.togglePanel();
  await expect(lab.button('Try the sample cluster')).toBeVisible();
  await visit('empty');
  await lab.button('Describe a cluster by hand').click();
  await visit('describe');
  await lab.button('Cancel').click();
  await lab.button('Connect to a cluster').click();
  await lab.connect(gateway.url, 'wrong');
  await lab.unfold('More options');
  await expect(lab.panel).toContainText('rejected');
  await visit('connect');
  await lab.button('Cancel').click();
  await lab.button('Try the sample cluster').click();
  await expect(lab.count).toHaveText('12 executors');
  await visit('sample');

  gateway.show(HDINSIGHT, [
    session(3, 2),
    session(4, 13, { name: 'nightly-etl' }),
    THRIFT_SERVER,
    THRIFT_SERVER
  ]);
  gateway.runs[appId(1)] = fixture('runs/container-killed.json');
  lab.useSparkmagic(gateway, {}, 'expired');
  const ran = code(NOTEBOOK[1].source, {
    outputs: [sessionOutput(3, appId(1))]
  });
  await lab.open(
    [code('%%configure -f\n{"executorMemory": "2G", "numExecutors": 3}'), ran],
    { kernel: 'pysparkkernel' }
  );
  await lab.command('spark-tuner:show-panel');
  await expect(lab.button('Log in')).toBeVisible();
  await visit('login');

  let release;
  const held = new Promise(resolve => (release = resolve));
  gateway.override(/./, () => held);
  lab.useSparkmagic(gateway);
  await lab.goTo(`lab/tree/${lab.name}`);
  await lab.command('spark-tuner:show-panel');
  await expect(lab.panel.getByRole('progressbar')).toBeVisible();
  await visit('loading');
  release();
  await lab.setSize('6g', 4);
  await lab.unfold(
    'This session',
    'Why this size',
    'The cell',
    'Cluster',
    "Ambari's settings"
  );
  await lab.button('Review this run').click();
  await expect(lab.button('Apply and insert')).toBeVisible();
  await lab.field('Search settings').fill('allocation');
  await visit('connected');

  await lab.setSize('30g', 4);
  gateway.override(/./, [503]);
  await lab.button('Refresh').click();
  await expect(lab.panel).toContainText('Out of date');
  await visit('stale');
}
