// Sets everything up, then runs one Playwright project that is not a test suite.
import { installApart, installPythonGroup, setUp } from './setup.mjs';
import { run } from './shell.mjs';

setUp();
if (process.argv[2] === 'screenshots') {
  installPythonGroup('sparkmagic');
  installApart('notebook6');
}
run([
  'playwright',
  'test',
  `--project=${process.argv[2]}`,
  ...process.argv.slice(3)
]);
