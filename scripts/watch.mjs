// Rebuilds the extension, with source maps, whenever a source file is saved.
import { spawn } from 'node:child_process';

import { forgetBuild, setUp } from './setup.mjs';
import { ENV, IS_WINDOWS, ROOT, announce } from './shell.mjs';

setUp();
announce('Watching src/, style/ and schema/. Reload the page after a change');
const watchers = [
  ['tsc', '--watch', '--preserveWatchOutput', '--sourceMap', '--inlineSources'],
  ['jupyter-builder', 'watch', '--development', 'True', '.']
].map(([program, ...args]) =>
  spawn(program, args, {
    cwd: ROOT,
    env: ENV,
    stdio: 'inherit',
    shell: IS_WINDOWS
  })
);
// Whatever is built next must not be taken for this development build.
process.on('exit', forgetBuild);
for (const watcher of watchers) {
  watcher.on('exit', () => watchers.forEach(each => each.kill()));
}
process.on('SIGINT', () => watchers.forEach(each => each.kill()));
process.on('SIGTERM', () => watchers.forEach(each => each.kill()));
