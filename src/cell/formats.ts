import { isObject } from '../common/json';
import type { Json } from '../common/json';
import { UNPRINTABLE } from '../common/printable';
import { confOf } from '../sizing/spark/livy-body';
import type { ISessionBody } from '../sizing/spark/livy-body';

const FLAG_OF_FIELD = {
  executorMemory: '--executor-memory',
  executorCores: '--executor-cores',
  numExecutors: '--num-executors',
  driverMemory: '--driver-memory',
  driverCores: '--driver-cores',
  queue: '--queue',
  name: '--name',
  proxyUser: '--proxy-user',
  jars: '--jars',
  pyFiles: '--py-files',
  files: '--files',
  archives: '--archives'
};

/** The same settings as `spark-submit` flags, quoted for a POSIX shell. */
export function toSparkSubmitFlags(body: ISessionBody): string {
  const flags = Object.entries(FLAG_OF_FIELD)
    .filter(([field]) => plainText(body[field] ?? '') !== '')
    .map(([field, flag]) => `${flag} ${quoted(plainText(body[field]))}`);
  const conf = Object.entries(confOf(body)).map(
    ([key, value]) => `--conf ${quoted(`${key}=${plainText(value)}`)}`
  );
  return [...flags, ...conf].join(' ');
}

function plainText(value: Json): string {
  if (Array.isArray(value)) {
    return value.map(plainText).join(',');
  }
  return isObject(value) ? JSON.stringify(value) : String(value ?? '');
}

function quoted(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) {
    return word;
  }
  // Pasted as it is, a control character would act on the terminal, even within quotes.
  const spelt = (run: string) =>
    Array.from(
      new TextEncoder().encode(run),
      byte => `\\x${byte.toString(16).padStart(2, '0')}`
    ).join('');
  return `'${word.replaceAll("'", "'\\''").replace(UNPRINTABLE, run => `'$'${spelt(run)}''`)}'`;
}
