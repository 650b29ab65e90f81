import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from '@playwright/test';

import { ROOT } from '../support/cases';
import { LONG_TASK, medians, report } from './measure';
import { KNOWN_CASES, PLAIN, extremeCase } from './worst-cases';

const SEEDS = 1000;
const SLOWEST_KEPT = 5;

let files = 0;
function saved(text) {
  const path = test.info().outputPath(`${files++}.json`);
  writeFileSync(path, text);
  return path;
}

const command =
  (...args) =>
  () => {
    const program = join(ROOT, 'dist', 'spark-tuner.cjs');
    const { status } = spawnSync(process.execPath, [program, ...args], {
      stdio: 'ignore',
      env: {}
    });
    // A refused flag or file would be quick, and prove nothing.
    expect(status).toBeLessThan(2);
  };

function planning([cluster, choices]) {
  const flags = Object.entries(choices)
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]) => [
      `--${name.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`)}`,
      name.endsWith('Memory') ? `${value}m` : String(value)
    ]);
  return command(
    'plan',
    '--json',
    '--cluster',
    saved(JSON.stringify(cluster)),
    ...flags
  );
}

async function reportAgainstPlain(name, work) {
  const [time, plain] = await medians(9, work, planning([PLAIN, {}]));
  report(`${name} against a plain plan`, time, plain, 3);
}

test('the known worst cases', async () => {
  for (const [name, each] of Object.entries(KNOWN_CASES)) {
    await reportAgainstPlain(name, planning(each));
  }
  const cell = `%%configure -f\n{${'"a":1,'.repeat(16_660)}"a":1}`;
  await reportAgainstPlain(
    'a 100,000-character cell of duplicate keys',
    command('check', '--offline', saved(cell))
  );
});

test('a search for slower ones', async () => {
  const { plan, readDescription } = await import(
    join(ROOT, 'dist', 'library.cjs')
  );
  const inProcess = seed => {
    const [cluster, choices] = extremeCase(seed);
    const facts = readDescription(cluster);
    // Printing it works every fix out.
    return () => JSON.stringify(plan(facts, choices));
  };
  const timed = Array.from({ length: SEEDS }, (_, seed) => {
    const work = inProcess(seed);
    const start = performance.now();
    work();
    return { seed, time: performance.now() - start };
  }).sort((a, b) => b.time - a.time);
  for (const { seed } of timed.slice(0, SLOWEST_KEPT)) {
    await reportAgainstPlain(
      `seed ${seed} of ${SEEDS}`,
      planning(extremeCase(seed))
    );
    const [time] = await medians(9, inProcess(seed));
    report('its plan and every fix against a long task', time, LONG_TASK, 1);
  }
});
