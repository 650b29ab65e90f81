import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@playwright/test';

import { MASK } from '../../src/common/secrets';
import { askForSettings } from '../../src/hosts/classic/sparkmagic-settings';
import { execute } from '../support/processes';
import { pythons } from './head-node';

/** Ask a kernel that is only this Python, with this text as config.json. */
function askWith(python, text?) {
  const folder = test.info().outputPath('sparkmagic');
  mkdirSync(folder, { recursive: true });
  if (text !== undefined) {
    writeFileSync(join(folder, 'config.json'), text);
  }
  const kernel = {
    name: 'pyspark3kernel',
    is_connected: () => true,
    execute: async (code, { iopub }) => {
      const { stdout, stderr } = await execute(python, ['-'], {
        input: code.replace(/^%%local\n/, ''),
        env: { SPARKMAGIC_CONF_DIR: folder }
      });
      iopub.output({ header: {}, content: { text: stdout + stderr } });
      iopub.status({ content: { execution_state: 'idle' } });
    }
  };
  const events = { on: () => undefined, off: () => undefined };
  return askForSettings({ kernel, events, metadata: {} });
}

for (const [version, python] of pythons()) {
  test(`Python ${version} gives config.json's settings, without secrets`, async () => {
    const none = { sessionConfigs: {}, sessionConfigsDefaults: {} };
    expect(await askWith(python)).toEqual(none);
    expect(await askWith(python, '')).toEqual(none);
    const text = `\ufeff{"session_configs": {"name": "Åsa", "numExecutors": 2, "conf": {
      "spark.seed": 9007199254740993, "spark.db.password": "hunter2",
      "spark.token.enabled": true, "spark.opts": "-Dpwd=hunter2"}},\r
      "session_configs_defaults": {"files": ["a.txt", "wasb://b?sig=hunter2"]}}`;
    expect(await askWith(python, text)).toEqual({
      sessionConfigs: {
        name: 'Åsa',
        numExecutors: 2,
        conf: {
          'spark.seed': '9007199254740993',
          'spark.db.password': MASK,
          'spark.token.enabled': true,
          'spark.opts': MASK
        }
      },
      sessionConfigsDefaults: { files: ['a.txt', MASK] }
    });
    for (const broken of ['{"a": 1,}', '[]', '{"session_configs": [1]}']) {
      expect(await askWith(python, broken)).toBeUndefined();
    }
  });
}
