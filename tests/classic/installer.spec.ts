import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  statSync,
  writeFileSync
} from 'node:fs';
import { dirname, join } from 'node:path';

import { expect } from '@playwright/test';

import { execute } from '../support/processes';
import { pythons } from './head-node';
import { test } from './release';

const FILES = ['LICENSE.txt', 'main.js', 'panel.css', 'panel.js'];
const OTHERS = {
  load_extensions: { 'toc2/main': true, 'old/main': false },
  toc2: { title: 'Innehåll' }
};
const WITH_OURS = {
  ...OTHERS,
  load_extensions: { ...OTHERS.load_extensions, 'spark-tuner/main': true }
};

/** A user's home, with this text as Notebook's settings. */
function homeWith(text?) {
  const home = test.info().outputPath('Åsa Öberg');
  const settings = join(home, '.jupyter/nbconfig/notebook.json');
  if (text !== undefined) {
    mkdirSync(dirname(settings), { recursive: true });
    writeFileSync(settings, text, { mode: 0o600 });
  }
  const folder = join(home, '.local/share/jupyter/nbextensions/spark-tuner');
  return { env: { HOME: home }, settings, folder };
}

const readJson = path => JSON.parse(readFileSync(path, 'utf8'));

for (const [version, python] of pythons()) {
  test.describe(`the notebook's cell, on Python ${version}`, () => {
    test("installs, upgrades and removes, and keeps others' settings", async ({
      release
    }) => {
      const { env, settings, folder } = homeWith(JSON.stringify(OTHERS));
      const { stdout } = await release.runCell(env, { python });
      expect(stdout).toContain(`is installed in ${folder}.`);
      expect(stdout).toContain('REMOVE = True');

      writeFileSync(join(folder, 'panel.js'), 'older');
      await release.runCell(env, { python });
      expect(readdirSync(folder)).toEqual(FILES);
      expect(readFileSync(join(folder, 'panel.js'), 'utf8')).toContain(
        'Insert tuned config'
      );
      expect(readJson(settings)).toEqual(WITH_OURS);
      expect(statSync(settings).mode & 0o777).toBe(0o600);

      const edit = code => code.replace('REMOVE = False', 'REMOVE = True');
      await release.runCell(env, { python, edit });
      expect(existsSync(folder)).toBe(false);
      expect(readJson(settings)).toEqual(OTHERS);
    });

    for (const [kind, text] of [
      ['no', undefined],
      ['empty', '\r\n'],
      ['byte-order marked', '\ufeff{}\r\n']
    ]) {
      test(`takes ${kind} settings`, async ({ release }) => {
        const { env, settings } = homeWith(text);
        await release.runCell(env, { python });
        expect(readJson(settings)).toEqual({
          load_extensions: { 'spark-tuner/main': true }
        });
      });
    }

    for (const text of ['{"a": 1,}', '[]', '{"load_extensions": ["a"]}']) {
      test(`changes nothing if the settings are ${text}`, async ({
        release
      }) => {
        const { env, settings, folder } = homeWith(text);
        const { stderr } = await release.runCell(env, { python });
        expect(stderr).toContain(`Nothing was changed. Mend ${settings} first`);
        expect(readFileSync(settings, 'utf8')).toBe(text);
        expect(existsSync(folder)).toBe(false);
      });
    }

    test('changes nothing if its long line was edited', async ({ release }) => {
      const { env, settings } = homeWith();
      const edit = code => code.replace(/(PACKED = ".{99})./, '$1');
      const { stderr } = await release.runCell(env, { python, edit });
      expect(stderr).toContain('This copy is damaged');
      expect(existsSync(settings)).toBe(false);
    });
  });
}

test("the cell follows Jupyter's variables", async ({ release }) => {
  const [data, config] = ['data', 'config'].map(name =>
    test.info().outputPath(name)
  );
  await release.runCell({
    ...homeWith().env,
    JUPYTER_DATA_DIR: data,
    JUPYTER_CONFIG_DIR: config
  });
  expect(readdirSync(join(data, 'nbextensions/spark-tuner'))).toEqual(FILES);
  expect(readdirSync(join(config, 'nbconfig'))).toEqual(['notebook.json']);
});

test('the script action leaves files that any user can read, and removes them', async ({
  release
}) => {
  const prefix = test.info().outputPath('prefix');
  const folder = join(prefix, 'share/jupyter/nbextensions/spark-tuner');
  const settings = join(prefix, 'etc/jupyter/nbconfig/notebook.json');
  const run = (...args) =>
    execute('bash', [
      ...['-c', 'umask 077; exec "$@"', '-', release.scriptAction],
      ...['--prefix', prefix, ...args]
    ]);
  expect((await run()).stdout).toContain(`in ${folder}.`);
  expect(
    [folder, join(folder, 'main.js'), settings].map(
      path => statSync(path).mode & 0o777
    )
  ).toEqual([0o755, 0o644, 0o644]);

  expect((await run('--remove')).status).toBe(0);
  expect(existsSync(folder)).toBe(false);

  writeFileSync(settings, '{');
  expect(await run()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Nothing was changed/)
  });
});
