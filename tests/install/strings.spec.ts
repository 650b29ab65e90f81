import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@playwright/test';
import ts from 'typescript';

import { ROOT } from '../support/cases';
import { execute } from '../support/processes';

/** The first argument of each `trans` call in a file, as today's TypeScript reads it. */
function messagesIn(path) {
  const messages = [];
  const visit = node => {
    if (ts.isCallExpression(node) && /^trans\._/.test(node.getText())) {
      const isOwnCall = /^trans\.\w+$/.test(node.expression.getText());
      messages.push(...(isOwnCall ? [node.arguments[0].text] : []));
    }
    ts.forEachChild(node, visit);
  };
  const text = readFileSync(path, 'utf8');
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true));
  return messages;
}

// The extractor has an older parser, which passes over what it cannot read in silence.
test("JupyterLab's extractor finds every message", async () => {
  test.setTimeout(300_000);
  const template = test.info().outputPath('messages.pot');
  const { status, stderr } = await execute(
    'npm',
    ['run', 'strings', template],
    { cwd: ROOT }
  );
  expect(status, stderr).toBe(0);
  const found = [
    ...readFileSync(template, 'utf8').matchAll(/^msgid ((?:".*"\n)+)/gm)
  ].map(([, lines]) => JSON.parse(lines.replaceAll('"\n"', '')));

  const written = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter(name => /\.tsx?$/.test(name))
    .flatMap(name => messagesIn(join(ROOT, 'src', name)));
  expect(written).toContain('Insert tuned config');
  expect(written.filter(message => !found.includes(message))).toEqual([]);
  expect(found).toContain('Seconds between refreshes');
});
