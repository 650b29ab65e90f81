import { trans } from '../../common/translation';
import { formatSize, formatSparkSize, readSize } from '../../common/units';
import { HEAP_STEP } from '../../sizing/policy/heaps';
import {
  configuredSize,
  deployModeOf,
  masterAsk,
  overheadRule
} from '../../sizing/spark/containers';
import type { SparkSettings } from '../../sizing/spark/settings';
import { roundUp } from '../../sizing/yarn/resources';
import type { ICause, IStartFix, IWording } from './cause';
import { isPassing, lineAt, logSays, quote } from './log-text';

/** YARN kills at the first sample over the limit, so the true need is higher. */
const MARGIN = 1.25;
const USAGE =
  /Current usage: (.{1,12}?) of (.{1,12}?) physical memory used; (.{1,12}?) of (.{1,12}?) virtual/;

/** Causes outside sizing whose next step is well known. */
const NEXT_STEPS: readonly [RegExp, () => string][] = [
  [
    /Permission denied: user=/,
    () =>
      trans.__(
        "HDFS does not let the session's user write there. Ask an administrator to create /user/NAME and give it to that user."
      )
  ],
  [
    /[Nn]ame ?[Nn]ode is in safe mode/,
    () =>
      trans.__(
        'HDFS is in safe mode, as just after a start. Try again in a few minutes; if it lasts, tell an administrator (hdfs dfsadmin -safemode get).'
      )
  ],
  [
    /rejected by (queue placement policy|placement rules|a mapping rule)|Verify automatic queue mapping|Failed to place application|Could not auto-create leaf queue/,
    () =>
      trans.__(
        'YARN\'s placement policy has no queue for this user. Set "queue" to one that you may use, or ask an administrator for one.'
      )
  ],
  [
    /already has [1-9]\d* applications|Maximum system application limit/,
    () =>
      trans.__(
        'The queue has as many apps as it may. End some, or choose another queue (maximum-applications).'
      )
  ],
  [
    /unresolved dependency: |\[download failed: |Provided Maven Coordinates must be/,
    () =>
      trans.__(
        'A package could not be fetched. Check its coordinates, and that the Livy server can reach the repository (spark.jars.packages, spark.jars.repositories).'
      )
  ],
  [
    /cannot be added to user sessions/,
    () =>
      trans.__(
        'Livy takes no files from its own disk. Put the file on HDFS or in cloud storage (livy.file.local-dir-whitelist).'
      )
  ],
  [
    /FileNotFoundException: File.{0,300}does not exist/,
    () =>
      trans.__(
        'A file that the session needs is missing. Check the paths in jars, pyFiles, files and archives.'
      )
  ],
  [
    /not allowed to impersonate/,
    () =>
      trans.__(
        'The session may not run as that user. Take proxyUser out of the cell, or ask an administrator (livy.superusers, hadoop.proxyuser).'
      )
  ],
  [
    /Requested user \S+ is (banned|not whitelisted)|^User \S+ not found/,
    () =>
      trans.__(
        'The workers do not run containers for this user. Use another, or ask an administrator (container-executor.cfg).'
      )
  ],
  [
    /No valid credentials provided|Client cannot authenticate via/,
    () =>
      trans.__(
        'A Kerberos ticket is missing or has expired. If it is yours, run kinit.'
      )
  ],
  [
    /auxService: ?\S+ does not exist/,
    () =>
      trans.__(
        "The workers do not run Spark's shuffle service. Turn it off in the cell (spark.shuffle.service.enabled)."
      )
  ],
  [
    /too many sessions are being created/,
    () =>
      trans.__(
        'Livy is starting as many sessions as it may. Try again in a minute (livy.server.session.max-creation).'
      )
  ],
  [
    /Error sending http request and maximum retry/,
    () =>
      trans.__(
        "sparkmagic could not reach Livy. Check that Livy runs, and its url in sparkmagic's config.json."
      )
  ],
  [
    /Invalid status code '401'/,
    () =>
      trans.__(
        "Livy refused the login. Check the user and password in sparkmagic's config.json."
      )
  ],
  [
    /Missing Required Header for CSRF/,
    () =>
      trans.__(
        "Livy wants the header X-Requested-By. Add it to custom_headers in sparkmagic's config.json."
      )
  ]
];

/** How a session that was not refused for its settings comes to grief. */
export const CRASHES: readonly IWording[] = [
  {
    pattern:
      /(?:containerID=(\w+)\] )?is running (?:\d+B )?beyond (?:the ')?(virtual|VIRTUAL|physical|PHYSICAL)'? memory limit(.*)/,
    read: ([, container = '_000001', kind, rest], log) =>
      killedForMemory(
        container.endsWith('_000001'),
        kind.toLowerCase() === 'virtual',
        rest,
        log
      )
  },
  {
    pattern:
      /Max number of executor failures \(\d+\) reached|Due to executor failures all available nodes/,
    read: () => ({
      code: 'executors-failing',
      message: trans.__(
        "The driver started, but its executors kept failing. The reason is in an executor's log: open the app in YARN's UI, or run yarn logs -applicationId with its id."
      )
    })
  },
  ...NEXT_STEPS.map(([pattern, step]): IWording => ({
    pattern,
    read: ({ index }, log) => {
      const line = lineAt(log, index);
      return isPassing(line)
        ? undefined
        : {
            code: 'start-failed',
            message: `${step()} ${logSays(quote(line))}`
          };
    }
  }))
];

function killedForMemory(
  isMaster: boolean,
  isVirtual: boolean,
  line: string,
  log: string
): ICause {
  const [physical, container, virtual, virtualLimit] = (USAGE.exec(line) ?? [])
    .slice(1)
    .map(readSize)
    .map(read => ('size' in read ? read.size : NaN));
  // The virtual limit is a multiple of the container, so it grows with it.
  const excess = isVirtual ? virtual / virtualLimit : physical / container;
  const more = container * (Math.max(excess, 1) * MARGIN - 1);
  const who = isMaster ? trans.__('the driver') : trans.__('an executor');
  return {
    code: isVirtual ? 'virtual-memory' : 'container-killed',
    message: isVirtual
      ? trans.__(
          'YARN killed %1 for its virtual memory, of which a JVM reserves much. Give it more overhead, or ask an administrator to relax the check (yarn.nodemanager.vmem-pmem-ratio, vmem-check-enabled).',
          who
        )
      : trans.__(
          'YARN killed %1 for using more memory than its container has. Give it more overhead.',
          who
        ),
    fallback: spark =>
      more > 0
        ? moreOverhead(spark, isMaster, more, log.includes('ExecutorLauncher'))
        : undefined
  };
}

function moreOverhead(
  spark: SparkSettings,
  isMaster: boolean,
  more: number,
  showsClientMode: boolean
): IStartFix {
  const mode = showsClientMode ? 'client' : deployModeOf(spark.properties);
  const masterKeys = [
    ...(mode === 'client' ? [] : ['spark.driver.memoryOverhead']),
    ...(mode === 'cluster' ? [] : ['spark.yarn.am.memoryOverhead'])
  ];
  const present = isMaster
    ? masterAsk(spark).overhead
    : overheadRule(spark, 'executor')(configuredSize(spark)[0]);
  const overhead = roundUp(present + more, HEAP_STEP);
  const keys = isMaster ? masterKeys : ['spark.executor.memoryOverhead'];
  return {
    label: trans.__('Raise overhead to %1', formatSize(overhead)),
    choices: {
      conf: Object.fromEntries(
        keys.map(key => [key, formatSparkSize(overhead)])
      )
    }
  };
}
