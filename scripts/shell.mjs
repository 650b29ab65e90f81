// What every script needs. Only Node's own modules, since nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
export const CACHE = join(ROOT, '.cache');
export const VENV = join(ROOT, '.venv');
export const IS_WINDOWS = process.platform === 'win32';
export const VENV_BIN = join(VENV, IS_WINDOWS ? 'Scripts' : 'bin');
/** @type {string} */
export const VERSION = JSON.parse(
  readFileSync(join(ROOT, 'package.json'), 'utf8')
).version;

/** The environment with the project's own tools first on the path. */
export const ENV = {
  ...process.env,
  PATH: [VENV_BIN, join(ROOT, 'node_modules', '.bin'), process.env.PATH].join(
    delimiter
  )
};

/** @param {string} message */
export function announce(message) {
  console.log(`\n==> ${message}`);
}

/**
 * Run a command with its output shown.
 *
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} Whether it succeeded.
 */
export function attempt([program, ...args], options = {}) {
  // Windows starts npm's .cmd shims only through a shell.
  const shell = IS_WINDOWS && !/^(python|py$|node|jupyter)/.test(program);
  const defaults = { cwd: ROOT, env: ENV, shell };
  return (
    spawnSync(program, args, { stdio: 'inherit', ...defaults, ...options })
      .status === 0
  );
}

/**
 * Run a command, and end the script if it fails.
 *
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(command, options) {
  if (!attempt(command, options)) {
    console.error(`This step failed: ${command.join(' ')}`);
    process.exit(1);
  }
}

/** @param {string[]} command */
export function works(command) {
  return attempt(command, { stdio: 'ignore' });
}
