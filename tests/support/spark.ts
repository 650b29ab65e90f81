import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { ROOT } from './cases';
import { VENV_BIN } from './processes';

export const PYTHON = join(VENV_BIN, 'python');
export const JOBS = join(ROOT, 'tests', 'stack', 'jobs');
export const QUICK_START = '-XX:+UseSerialGC -XX:TieredStopAtLevel=1';

/** PySpark's folder is a whole Spark. */
export function findSpark(): string {
  const code = 'import pyspark; print(pyspark.__path__[0])';
  return execFileSync(PYTHON, ['-c', code]).toString().trim();
}

export function compileJobs(sparkHome: string, jar: string): void {
  const classes = join(dirname(jar), 'classes');
  const sources = readdirSync(JOBS).filter(name => name.endsWith('.java'));
  const jars = join(sparkHome, 'jars', '*');
  const flags = ['-proc:none', '-cp', jars, '-d', classes];
  execFileSync('javac', [...flags, ...sources], { cwd: JOBS });
  execFileSync('jar', ['cf', jar, '-C', classes, '.']);
}

export function writeSettings(path: string, settings: object): void {
  const lines = Object.entries(settings).map(entry => entry.join(' = '));
  writeFileSync(path, lines.join('\n'));
}

/** Jobs keep their files under `home`, and the History Server reads their logs there. */
export function historySettings(home: string, history: string): object {
  const events = `file://${home}/events`;
  return {
    'spark.sql.warehouse.dir': join(home, 'warehouse'),
    'spark.eventLog.enabled': true,
    'spark.eventLog.dir': events,
    'spark.history.fs.logDirectory': events,
    'spark.history.fs.update.interval': '1s',
    'spark.history.ui.port': new URL(history).port
  };
}
