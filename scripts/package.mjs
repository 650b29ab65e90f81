// Builds the wheel, the npm package and the files for HDInsight into release/.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

import { ALREADY_BUILT, setUp } from './setup.mjs';
import { ROOT, announce, run } from './shell.mjs';

const release = join(ROOT, 'release');

setUp();
rmSync(release, { recursive: true, force: true });
mkdirSync(release);
announce('Building the wheel and the npm package');
run(['npm', 'run', '--silent', 'build']);
run(
  [
    'python',
    '-m',
    'pip',
    'wheel',
    '--quiet',
    '--no-deps',
    '--wheel-dir',
    release,
    '.'
  ],
  ALREADY_BUILT
);
run([
  'npm',
  'pack',
  '--silent',
  '--ignore-scripts',
  '--pack-destination',
  release
]);
announce('Building the files for HDInsight');
run(['node', 'scripts/hdinsight/build.mjs', release]);
