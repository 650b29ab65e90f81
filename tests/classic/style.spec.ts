import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@playwright/test';

import { ROOT } from '../support/cases';

test("the classic page has a value for each of JupyterLab's variables that the panel uses", () => {
  const read = path => readFileSync(join(ROOT, path), 'utf8');
  const styles = readdirSync(join(ROOT, 'style'))
    .map(name => read(`style/${name}`))
    .join();
  const defined = styles + read('src/hosts/classic/panel.css');
  const used = new Set(styles.match(/(?<=var\()--[\w-]+(?=\))/g));
  expect(used).toContain('--jp-brand-color1');
  expect([...used].filter(name => !defined.includes(`${name}:`))).toEqual([]);
});
