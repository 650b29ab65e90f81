import { join } from 'node:path';

import { expect } from '@playwright/test';

import { testOn } from '../classic/fixtures';
import { ROOT } from '../support/cases';
import { HDINSIGHT, THRIFT_SERVER, session } from '../support/gateway/scene';
import { NOTEBOOK } from '../support/states';

const test = testOn('Notebook 6');

test('the picture of classic Notebook', async ({
  classic,
  gateway,
  release,
  page
}) => {
  gateway.show(HDINSIGHT, [THRIFT_SERVER, session(1, 4), session(2, 3)]);
  await page.setViewportSize({ width: 1100, height: 740 });
  await release.runCell(classic.jupyter.env);
  await classic.open(NOTEBOOK);
  await classic.togglePanel();
  await classic.insert();
  await expect(page.locator('#notification_kernel')).toBeHidden();
  await page.screenshot({
    path: join(ROOT, 'docs', 'images', 'hdinsight.png')
  });
});
