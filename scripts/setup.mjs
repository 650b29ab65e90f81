// Each step is done once, and again only when what it depends on has changed.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync
} from 'node:fs';
import { basename, dirname, join } from 'node:path';

import {
  CACHE,
  ENV,
  ROOT,
  VENV,
  VENV_BIN,
  announce,
  run,
  works
} from './shell.mjs';

/** For running pip after `setUp`, when its own build would only do the same again. */
export const ALREADY_BUILT = { env: { ...ENV, SKIP_JUPYTER_BUILDER: '1' } };

const BUILT = join(ROOT, 'dist', '.stamp');

/** @param {string[]} inputs - Files and folders of the project. */
function fingerprint(inputs) {
  const hash = createHash('sha256').update(ROOT);
  /** @param {string} path */
  const add = path => {
    if (statSync(path).isDirectory()) {
      readdirSync(path)
        .sort()
        .forEach(name => add(join(path, name)));
    } else {
      hash.update(path).update(readFileSync(path));
    }
  };
  inputs.forEach(input => add(join(ROOT, input)));
  return hash.digest('hex');
}

/**
 * @param {string} message
 * @param {string} stamp - A file that goes when the step's result is deleted.
 * @param {string[]} inputs
 * @param {() => void} work
 */
function step(message, stamp, inputs, work) {
  const wanted = fingerprint(inputs);
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    announce(message);
    work();
    mkdirSync(dirname(stamp), { recursive: true });
    writeFileSync(stamp, wanted);
  }
}

function findPython() {
  const check = 'import sys, ensurepip; sys.exit(sys.version_info < (3, 10))';
  const python = ['python3', 'python', 'py'].find(name =>
    works([name, '-c', check])
  );
  if (!python) {
    console.error(
      'Install Python 3.10 or later with its venv module (Debian: python3-venv).'
    );
    process.exit(1);
  }
  return python;
}

function createVenv() {
  step(
    'Creating the Python environment in .venv',
    join(VENV, 'created.stamp'),
    [],
    () => {
      run([findPython(), '-m', 'venv', VENV]);
      run(['python', '-m', 'pip', 'install', '--quiet', 'pip>=25.1']);
    }
  );
}

/** @param {string} group - A dependency group of pyproject.toml. */
export function installPythonGroup(group) {
  createVenv();
  step(
    `Installing Python packages: ${group}`,
    join(VENV, `${group}.stamp`),
    ['pyproject.toml'],
    // Optimising Kerberos's bindings takes minutes, and no test gains by it.
    () =>
      run(['python', '-m', 'pip', 'install', '--group', group], {
        env: { CFLAGS: '-O0', ...ENV }
      })
  );
}

/**
 * Install a dependency group that cannot share `.venv` into an environment of its own.
 *
 * @param {string} group
 * @returns {string} The folder of its programs.
 */
export function installApart(group) {
  const folder = join(CACHE, group);
  createVenv();
  step(
    `Installing Python packages: ${group}`,
    join(folder, '.stamp'),
    ['pyproject.toml'],
    () => {
      run(['python', '-m', 'venv', '--without-pip', folder]);
      const pip = ['python', '-m', 'pip', '--python', folder];
      run([...pip, 'install', '--quiet', '--no-compile', '--group', group]);
    }
  );
  return join(folder, basename(VENV_BIN));
}

/** The newest Node that starts on HDInsight's Ubuntu 18.04. */
export function installNode16() {
  const folder = join(CACHE, 'node16');
  step('Installing Node 16', join(folder, '.stamp'), [], () => {
    const binary = `node-${process.platform}-${process.arch}@16.20.2`;
    run(['npm', 'install', '--silent', '--prefix', folder, binary]);
  });
}

/** Everything that JupyterLab needs to load the extension from this checkout. */
export function setUp() {
  step(
    'Installing npm packages',
    join(ROOT, 'node_modules', '.stamp'),
    ['package-lock.json'],
    () => run(['npm', 'ci', '--ignore-scripts', '--include=dev'])
  );
  installPythonGroup('lab');
  const sources = [
    'src',
    'style',
    'schema',
    'package.json',
    'package-lock.json',
    'scripts/build.mjs',
    'scripts/bundle.mjs'
  ];
  step('Building the extension and the command', BUILT, sources, () => {
    run(['node', 'scripts/build.mjs', '--quick']);
    run(['jupyter-builder', 'build', '.']);
  });
  step(
    'Linking the extension into JupyterLab',
    join(VENV, 'linked.stamp'),
    ['pyproject.toml'],
    () => {
      run(
        ['python', '-m', 'pip', 'install', '--quiet', '--editable', '.'],
        ALREADY_BUILT
      );
      run(['jupyter-builder', 'develop', '.', '--overwrite']);
    }
  );
}

/** Make the next `setUp` build again, though no source has changed. */
export function forgetBuild() {
  rmSync(BUILT, { force: true });
}

/** Hadoop's and Livy's jars, and our simulator of nodes. */
export function setUpJava() {
  step(
    'Fetching Hadoop and Livy with Maven',
    join(CACHE, 'java', '.stamp'),
    ['tests/java'],
    () =>
      run([
        'mvn',
        '--batch-mode',
        '--quiet',
        '--file',
        'tests/java/pom.xml',
        'compile'
      ])
  );
}
