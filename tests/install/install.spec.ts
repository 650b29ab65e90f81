import {
  cpSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync
} from 'node:fs';
import { dirname, join } from 'node:path';

import { expect, test } from '@playwright/test';

import { ROOT } from '../support/cases';
import { Gateway } from '../support/gateway';
import { Jupyter } from '../support/jupyter';
import { Lab, bodyOf } from '../support/lab';
import { VENV_BIN, execute, scratchFolder } from '../support/processes';

const OLDEST_JUPYTERLAB = '4.0.13';
const { version } = JSON.parse(
  readFileSync(join(ROOT, 'package.json'), 'utf8')
);

test.describe.configure({ timeout: 600_000 });

let outside;
let repository;

/** Run a command away from the checkout and its tools, and give its output. */
async function succeed(program, args, cwd = outside) {
  const path = process.env.PATH.split(':').filter(
    folder => !folder.startsWith(ROOT)
  );
  const { status, stdout, stderr } = await execute(program, args, {
    cwd,
    env: { PATH: path.join(':') }
  });
  expect(status, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

async function environmentWith(name, ...packages) {
  const bin = join(outside, name, 'bin');
  await succeed(join(VENV_BIN, 'python'), ['-m', 'venv', dirname(bin)]);
  await succeed(join(bin, 'pip'), [
    'install',
    '--quiet',
    '--no-compile',
    ...packages
  ]);
  return bin;
}

async function doMainJob(page, bin, { route = 'lab/tree', ...options } = {}) {
  // With only the environment on the path, there is no Node to be found.
  const jupyter = await Jupyter.start({ bin, env: { PATH: bin }, ...options });
  const gateway = await Gateway.start();
  try {
    const lab = new Lab(page, jupyter);
    lab.useSparkmagic(gateway);
    await lab.open(undefined, { route });
    await lab.command('spark-tuner:show-panel');
    await lab.setSize('6g', 4);
    await expect(lab.count).toHaveText('12 executors');
    await lab.insert();
    expect(bodyOf((await lab.saved()).sources[1])).toEqual({
      executorMemory: '6G',
      executorCores: 4,
      numExecutors: 12
    });

    await lab.slider('Concurrent apps').fill('3');
    await lab.insert();
    expect(bodyOf((await lab.sources())[1]).numExecutors).toBe(7);
    await page.keyboard.press('z');
    expect(bodyOf((await lab.sources())[1]).numExecutors).toBe(12);
    await lab.cells
      .nth(1)
      .locator('.cm-content')
      .fill('%%configure\n{"numExecuters": 2}');
    await expect(page.locator('.cm-lintRange')).toHaveText('"numExecuters"');
  } finally {
    await Promise.all([jupyter.stop(), gateway.stop()]);
  }
}

test.beforeAll(async () => {
  outside = scratchFolder('install');
  // A repository of the working tree, so that changes not yet committed are tested too.
  repository = join(outside, 'repository');
  const files = await succeed(
    'git',
    ['ls-files', '--cached', '--others', '--exclude-standard'],
    ROOT
  );
  const deleted = (await succeed('git', ['ls-files', '--deleted'], ROOT)).split(
    '\n'
  );
  for (const file of files
    .split('\n')
    .filter(each => !deleted.includes(each))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  // What an older release's build leaves in a checkout must not be installed.
  const leftover = join(
    repository,
    'jupyterlab_spark_tuner',
    'labextension',
    'static'
  );
  mkdirSync(leftover, { recursive: true });
  writeFileSync(join(leftover, 'style.js'), '');
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid'
  ];
  for (const args of [
    ['init'],
    ['add', '--force', '.'],
    [...identity, 'commit', '--message', 'Test']
  ]) {
    await succeed('git', args, repository);
  }
});
test.afterAll(() => rmSync(outside, { recursive: true, force: true }));

test.describe('the release files', () => {
  // In one worker, which builds them once.
  test.describe.configure({ mode: 'default' });
  const released = ending =>
    join(
      ROOT,
      'release',
      readdirSync(join(ROOT, 'release')).find(name => name.endsWith(ending))
    );
  test.beforeAll(() => succeed('npm', ['run', 'package'], ROOT));

  test('run the main job on the newest JupyterLab, under a base URL, and on Notebook 7', async ({
    browser
  }) => {
    const bin = await environmentWith(
      'newest',
      released('.whl'),
      'jupyterlab',
      'notebook'
    );
    await doMainJob(await browser.newPage(), bin, { baseUrl: '/user/ana/' });
    await doMainJob(await browser.newPage(), bin, {
      app: 'jupyter-notebook',
      route: 'notebooks'
    });
  });

  test(`run the main job on JupyterLab ${OLDEST_JUPYTERLAB}`, async ({
    page
  }) => {
    await doMainJob(
      page,
      await environmentWith(
        'oldest',
        released('.whl'),
        `jupyterlab==${OLDEST_JUPYTERLAB}`
      )
    );
  });

  test("include HDInsight's three", async () => {
    expect(readdirSync(join(ROOT, 'release'))).toEqual(
      expect.arrayContaining([
        'install-spark-tuner.ipynb',
        'install-spark-tuner.sh'
      ])
    );
    expect(await succeed(released('.cjs'), ['--version'])).toBe(`${version}\n`);
    await succeed(join(VENV_BIN, 'python'), [
      '-c',
      'import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], nbformat.NO_CONVERT))',
      released('.ipynb')
    ]);
  });

  test('hold the command and the library', async () => {
    const listed = await succeed('tar', ['--list', '--file', released('.tgz')]);
    expect(listed.split('\n')).toEqual(
      expect.arrayContaining(
        [
          'dist/spark-tuner.cjs',
          'dist/library.cjs',
          'lib/library.d.ts',
          'docs/cluster.schema.json'
        ].map(file => `package/${file}`)
      )
    );
  });
});

test('pip installs the extension from a git URL', async () => {
  const bin = await environmentWith('from-git', `git+file://${repository}`);
  const extension = join(
    bin,
    '..',
    'share',
    'jupyter',
    'labextensions',
    'jupyterlab-spark-tuner'
  );
  expect(readdirSync(join(extension, 'static')).join()).toContain(
    'remoteEntry'
  );
  const { stdout, stderr } = await execute(
    join(bin, 'jupyter-server'),
    ['extension', 'list'],
    { cwd: outside }
  );
  expect(stdout + stderr).toMatch(/jupyterlab_spark_tuner.*OK/);
  const printVersion =
    'import jupyterlab_spark_tuner as m; print(m.__version__)';
  expect(await succeed(join(bin, 'python'), ['-c', printVersion])).toBe(
    `${version}\n`
  );
});

test('npm installs the command and a typed library from a git URL', async () => {
  const project = join(outside, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{"type": "module"}');
  await succeed('npm', ['install', `git+file://${repository}`], project);
  expect(
    await succeed('npx', ['--no', '--', 'spark-tuner', '--version'], project)
  ).toBe(`${version}\n`);

  // The manual's own example, as JavaScript and as TypeScript.
  const [, example] = /```js\n([^]*?)```/.exec(
    readFileSync(join(ROOT, 'docs', 'command.md'), 'utf8')
  );
  writeFileSync(join(project, 'example.js'), example);
  expect(await succeed('node', ['example.js'], project)).toContain(
    '"numExecutors": 12'
  );
  const misuse =
    '// @ts-expect-error: the types must be real\nplan(facts, { profile: "fast" });';
  writeFileSync(join(project, 'example.ts'), example + misuse);
  const flags = [
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    'example.ts'
  ];
  await succeed(join(ROOT, 'node_modules', '.bin', 'tsc'), flags, project);
});
