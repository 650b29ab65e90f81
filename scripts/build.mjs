// Builds lib/ for bundlers and types, and dist/ for plain Node.
// --quick leaves out the type check and the declarations, which take most of the time.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { FOR_NODE, bundle } from './bundle.mjs';
import { ROOT, run } from './shell.mjs';

for (const folder of ['lib', 'dist']) {
  rmSync(join(ROOT, folder), { recursive: true, force: true });
}
if (process.argv.includes('--quick')) {
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['src/**/*.ts', 'src/**/*.tsx'],
    outbase: 'src',
    outdir: 'lib',
    target: 'es2022'
  });
} else {
  run(['tsc']);
}

const { licences } = await bundle({
  ...FOR_NODE,
  entryPoints: { 'spark-tuner': 'src/cli/main.ts', library: 'src/library.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  target: 'node20',
  external: ['axios', '@inquirer/password', '@lumino/coreutils']
});
writeFileSync(join(ROOT, 'dist', 'third-party-licenses.txt'), licences);
