import { largestPassing } from '../../common/bisect';
import { maskEmbedded } from '../../common/secrets';
import { trans } from '../../common/translation';
import { GIB, formatSize } from '../../common/units';
import {
  coresFix,
  driverFix,
  heapFix,
  queueFix,
  workloadFix
} from '../../sizing/advice/fixes';
import type { IFinding, IFix } from '../../sizing/finding';
import { SMALLEST_HEAP } from '../../sizing/policy/profiles';
import { usualOverhead } from '../../sizing/spark/containers';

interface ICause {
  readonly code: string;
  readonly pattern: RegExp;
  explain(match: RegExpExecArray): [message: string, fix?: IFix];
}

function heapWithin(container: number): number {
  return largestPassing(
    SMALLEST_HEAP,
    container,
    heap => heap + usualOverhead(heap) <= container
  );
}

const CAUSES: readonly ICause[] = [
  {
    code: 'executor-too-large',
    pattern:
      /Required executor memory.{0,200}?above the max threshold \((\d+) MB\)/,
    explain: ([, max]) => [
      trans.__(
        'An executor with its overhead is larger than the %1 that a container may have (yarn.scheduler.maximum-allocation-mb).',
        formatSize(Number(max))
      ),
      heapFix(heapWithin(Number(max)))
    ]
  },
  {
    code: 'driver-too-large',
    pattern: /Required AM memory.{0,200}?above the max threshold \((\d+) MB\)/,
    explain: ([, max]) => [
      trans.__(
        'The driver with its overhead is larger than the %1 that a container may have (yarn.scheduler.maximum-allocation-mb).',
        formatSize(Number(max))
      ),
      driverFix(heapWithin(Number(max)))
    ]
  },
  {
    code: 'executor-too-many-cores',
    pattern:
      /maxVirtualCores=(\d+)|type=\[vcores\].{0,300}?maximum allowed allocation=<[^>]*vCores:(\d+)/,
    explain: ([, older, newer]) => [
      trans.__(
        'A container may have at most %1 cores (yarn.scheduler.maximum-allocation-vcores).',
        older ?? newer
      ),
      coresFix(Number(older ?? newer))
    ]
  },
  {
    code: 'executor-too-large',
    pattern:
      /type=\[memory-mb\].{0,300}?maximum allowed allocation=<memory:(\d+)/,
    explain: ([, max]) => [
      trans.__(
        'The queue allows a container of at most %1.',
        formatSize(Number(max))
      ),
      workloadFix()
    ]
  },
  {
    code: 'unknown-queue',
    pattern: /to (?:unknown|non-leaf) queue ?: ?([\w.-]+)/,
    explain: ([, queue]) => [
      trans.__('No queue called "%1" takes apps.', queue),
      queueFix('default')
    ]
  },
  {
    code: 'queue-stopped',
    pattern:
      /Queue (\S+) is STOPPED|cannot submit applications? to queue ([\w.-]+)|does not have permission to submit \S+ to queue ([\w.-]+)/,
    explain: match => [
      trans.__(
        'Queue %1 is stopped, or closed to your user. Choose another, or ask an administrator.',
        match.slice(1).find(Boolean) ?? ''
      )
    ]
  },
  {
    code: 'master-limit',
    pattern: /AM resource limit exceeded|Max ?AM ?share/i,
    explain: () => [
      trans.__(
        "The driver waited, because other drivers fill the queue's limit on application masters. End idle sessions, or use a smaller driver."
      ),
      driverFix(GIB)
    ]
  },
  {
    code: 'heap-too-small',
    pattern: /must be at least 471859200|INVALID_(EXECUTOR|DRIVER)_MEMORY/,
    explain: () => [
      trans.__(
        'Spark needs a heap of at least 450 MiB, and reads a size without a unit as bytes.'
      ),
      workloadFix()
    ]
  },
  {
    code: 'invalid-size',
    pattern:
      /Size must be specified as bytes|Fractional values are not supported/,
    explain: () => [
      trans.__(
        'Spark could not read a size. Write a whole number and a unit, such as 6g.'
      ),
      workloadFix()
    ]
  },
  {
    code: 'dynamic-without-shuffle',
    pattern: /Dynamic allocation of executors requires/,
    explain: () => [
      trans.__(
        'Dynamic allocation is on, but there is no shuffle service or shuffle tracking.'
      ),
      { label: trans.__('Use a fixed count'), choices: { allocation: 'fixed' } }
    ]
  },
  {
    code: 'dynamic-bounds',
    pattern:
      /initial executor number \d+ must between|minExecutors.{0,40}must be less/,
    explain: () => [
      trans.__(
        'The bounds of dynamic allocation contradict the executor count.'
      ),
      {
        label: trans.__('Set the bounds for me'),
        choices: { allocation: 'dynamic' }
      }
    ]
  }
];

/** Why a session did not start, from Livy's log and YARN's diagnostics. */
export function explainFailedStart(log: string): IFinding {
  for (const { code, pattern, explain } of CAUSES) {
    const match = pattern.exec(log);
    if (match) {
      const [message, fix] = explain(match);
      return {
        code,
        severity: 'error',
        message,
        ...(fix && { fix })
      };
    }
  }
  const lastError = log
    .split('\n')
    .findLast(line => /Exception|Error\b/.test(line) && !/^\s*at /.test(line));
  return {
    code: 'start-failed',
    severity: 'error',
    message: lastError
      ? trans.__(
          'The session failed, but not for a known sizing reason. Its log says: %1',
          maskEmbedded(lastError.trim().slice(0, 300))
        )
      : trans.__(
          "The session failed, and its log does not say why. Look in YARN's log of the driver."
        )
  };
}
