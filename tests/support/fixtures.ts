import { test as base, expect } from '@playwright/test';

import { Gateway } from './gateway';
import { Jupyter } from './jupyter';
import { Lab, errorsOn } from './lab';

/** Playwright's `test`, with a Jupyter server, a stand-in gateway and a page on them. */
export const test = base.extend({
  jupyter: [
    async ({ browserName: _ }, use) => {
      const jupyter = await Jupyter.start();
      jupyter.addSparkKernels({ real: false });
      await use(jupyter);
      await jupyter.stop();
    },
    { scope: 'worker' }
  ],
  gateway: async ({ jupyter: _ }, use) => {
    const gateway = await Gateway.start();
    await use(gateway);
    await gateway.stop();
  },
  lab: async ({ page, jupyter }, use) => {
    const ourErrors = errorsOn(page);
    jupyter.reset();
    await use(new Lab(page, jupyter));
    await page.close();
    await jupyter.stopKernels();
    expect(ourErrors).toEqual([]);
  }
});
