import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

import { code, markdown } from '../support/jupyter';
import { bodyOf } from '../support/lab';
import { execute } from '../support/processes';
import { testOn } from './fixtures';
import { NOTEBOOKS } from './head-node';

const SIZES = { executorMemory: '6G', executorCores: 4, numExecutors: 12 };

/** Every computed style of the page's own elements, but for their sizes and places. */
function stylesOf(page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('#notebook *, #menus ul *')].map(element => {
      const style = getComputedStyle(element);
      return ['font', 'color', 'background', 'padding', 'display', 'border']
        .map(name => style.getPropertyValue(name))
        .join();
    })
  );
}

for (const name of Object.keys(NOTEBOOKS)) {
  const test = testOn(name);

  test(`${name}: install, reload, insert`, async ({
    classic,
    gateway,
    release,
    page
  }) => {
    classic.useSparkmagic(classic.proxy, {
      session_configs: { conf: { 'spark.sql.session.timeZone': 'UTC' } }
    });
    await classic.upload('install-spark-tuner.ipynb', release.notebook);
    await classic.runAll();
    await expect(page.locator('.output')).toContainText('is installed in');
    await classic.jupyter.stopKernels();

    const fetched = [];
    page.on('request', request => fetched.push(request.url()));
    await classic.open();
    await expect(classic.toolbarButton).toBeVisible();
    expect(fetched.join()).not.toContain('spark-tuner/panel');
    expect(gateway.requests).toEqual([]);

    const styles = await stylesOf(page);
    await classic.togglePanel();
    await expect(classic.count).toBeVisible();
    expect(await stylesOf(page)).toEqual(styles);
    await expect(classic.button('Insert tuned config')).toBeInViewport();
    await classic.setSize('6g', 4);
    await classic.insert();
    const conf = { 'spark.sql.session.timeZone': 'UTC' };
    const saved = await classic.saved();
    expect(saved.sources).toEqual([
      '# Sales',
      expect.stringMatching(/^%%configure -f\n/),
      'spark.range(9)'
    ]);
    expect(bodyOf(saved.sources[1])).toEqual({ ...SIZES, conf });
    expect(saved.cells[1]).toMatchObject({
      outputs: [],
      execution_count: null
    });
    // JupyterLab stores the same, so the notebook can move between the two.
    expect(saved.metadata.spark_tuner).toEqual({
      version: 1,
      choices: { executorMemory: 6144, executorCores: 4 }
    });

    // The choices come back with the notebook. The cell is updated in place, and Undo restores it.
    await classic.reload();
    await classic.togglePanel();
    await expect(classic.count).toHaveText('12 executors');
    await classic.slider('Concurrent apps').fill('3');
    await classic.insert();
    expect(
      (await classic.sources()).map(
        text => /"numExecutors": (\d+)/.exec(text)?.[1]
      )
    ).toEqual([undefined, '7', undefined]);
    await classic.button('Undo').click();
    expect((await classic.saved()).sources).toEqual(saved.sources);

    const { violations } = await new AxeBuilder({ page })
      .include('.jp-SparkTuner')
      .analyze();
    expect(violations).toEqual([]);
    // One login served it all, and no session was started.
    expect(classic.prompts).toHaveLength(1);
    expect(new Set(gateway.requests.map(({ method }) => method))).toEqual(
      new Set(['GET'])
    );
    expect(
      new Set(classic.requests.map(({ url }) => new URL(url).origin))
    ).toEqual(new Set([classic.proxy.url]));
  });

  // A server of its own, since Notebook looks for a script only where it first found it.
  testOn(name)(
    `${name}: the script action's panel mends a cell, and keeps its keys to itself`,
    async ({ classic, jupyter, release, page, context }) => {
      await execute(release.scriptAction, [
        '--prefix',
        `${jupyter.home}/system`
      ]);
      const faulty =
        '%%configure -f\n{"executorMemory": "4G",\n"numExecuters": 2}';
      await classic.open([markdown('# Sales'), code(faulty)]);
      await classic.togglePanel();
      const findings = classic.panel.getByRole('region', { name: /present/ });
      const typo = findings.getByRole('listitem').filter({ hasText: 'Line 3' });
      await expect(typo).toContainText('numExecuters');
      await typo.getByRole('button', { name: /numExecutors/ }).click();
      const mended = ['# Sales', faulty.replace('Executers', 'Executors')];
      expect(await classic.sources()).toEqual(mended);
      await expect(findings).not.toBeVisible();

      // In the notebook, these keys would delete a cell and add one.
      await classic
        .field('Executor memory, as a number')
        .pressSequentially('dda');
      expect(await classic.sources()).toEqual(mended);
      await classic.setSize('6g', 4);
      await context.grantPermissions(['clipboard-read']);
      await classic.unfold('The cell');
      await classic.panel
        .getByRole('button', { name: /^Copy/ })
        .first()
        .click();
      expect(
        bodyOf(await page.evaluate(() => navigator.clipboard.readText()))
      ).toEqual(SIZES);

      // The notebook has its keys back, and Undo takes a new cell away again.
      await classic.cells.nth(1).locator('.input_prompt').click();
      await page.keyboard.type('dd');
      await expect(classic.cells).toHaveCount(1);
      await classic.insert();
      await expect(classic.cells).toHaveCount(2);
      await classic.button('Undo').click();
      expect(await classic.sources()).toEqual(['# Sales']);

      await classic.button('Close').click();
      await expect(classic.panel).not.toBeVisible();
      expect((await page.locator('#site').boundingBox()).x).toBe(0);
    }
  );
}
