import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { test as base, expect } from '@playwright/test';

import { ROOT } from '../support/cases';
import { VENV_BIN, execute, scratchFolder } from '../support/processes';

/** The release's files for HDInsight, built away from the checkout. */
class Release {
  folder = scratchFolder('release');
  command = join(this.folder, 'spark-tuner.cjs');
  scriptAction = join(this.folder, 'install-spark-tuner.sh');

  get notebook() {
    return JSON.parse(
      readFileSync(join(this.folder, 'install-spark-tuner.ipynb'), 'utf8')
    );
  }

  /** Run the notebook's cell as `%%local` would, in only this environment. */
  runCell(
    env,
    { python = join(VENV_BIN, 'python'), edit = code => code } = {}
  ) {
    const { source } = this.notebook.cells.find(
      cell => cell.cell_type === 'code'
    );
    const variables = Object.entries(env).map(pair => pair.join('='));
    // -S hides all but the standard library.
    return execute('env', ['-i', ...variables, python, '-S', '-'], {
      input: edit(source.slice(1).join(''))
    });
  }
}

export const test = base.extend({
  release: [
    async ({ browserName: _ }, use) => {
      const release = new Release();
      const { status, stderr } = await execute(process.execPath, [
        join(ROOT, 'scripts', 'hdinsight', 'build.mjs'),
        release.folder
      ]);
      expect(status, stderr).toBe(0);
      await use(release);
      rmSync(release.folder, { recursive: true });
    },
    { scope: 'worker' }
  ]
});
