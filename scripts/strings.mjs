// Extracts the messages with JupyterLab's own tool, into a template for translators.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

import { installApart } from './setup.mjs';
import { ENV, ROOT, run } from './shell.mjs';

const DOMAIN = 'jupyterlab_spark_tuner';
const template = resolve(process.argv[2] ?? `release/${DOMAIN}.pot`);

const bin = installApart('translate');
// The tool reads every file below its folder, and would take .venv's messages for ours.
const copy = mkdtempSync(join(tmpdir(), 'spark-tuner-strings-'));
process.on('exit', () => rmSync(copy, { recursive: true }));
for (const name of ['src', 'schema', 'package.json']) {
  cpSync(join(ROOT, name), join(copy, name), { recursive: true });
}
mkdirSync(join(copy, DOMAIN));
cpSync(join(ROOT, 'package.json'), join(copy, DOMAIN, 'package.json'));
run(['jupyterlab-translate', 'extract', copy, DOMAIN], {
  env: { ...ENV, PATH: [bin, ENV.PATH].join(delimiter) }
});
cpSync(join(copy, DOMAIN, 'locale', `${DOMAIN}.pot`), template);
console.log(`Wrote ${template}`);
