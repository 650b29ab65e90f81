import type { Properties } from '../../common/properties';
import { trans } from '../../common/translation';
import type { IClusterFacts } from '../../sizing/facts';
import { knowsDefaults } from '../../sizing/policy/cell-body';
import { DYNAMIC, allocationOf } from '../../sizing/spark/dynamic-allocation';
import { sparkPropertiesOf } from '../../sizing/spark/livy-body';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { SparkSettings } from '../../sizing/spark/settings';
import { freeNow, withHolders } from '../../sizing/yarn/free-now';
import { Session } from '../../sizing/yarn/session';
import { lastWait } from '../failed-start/waits';
import { idleSessions } from './idle-sessions';
import type { IIdleSession } from './idle-sessions';
import type { IAppReport, ISighting } from './sighting';

/** `filling` has some executors and no reason to doubt the rest; `short` has one. */
export type Phase =
  'starting' | 'waiting' | 'filling' | 'short' | 'running' | 'ended' | 'failed';

/** How a session is doing. */
export interface IStatus {
  readonly phase: Phase;
  /** A few words, such as "2 of 5 executors". */
  readonly label: string;
  /** Why it waits or falls short, and who holds the room. */
  readonly reason?: string;
  /** The user's other sessions that hold that room and do nothing. */
  readonly idle?: readonly IIdleSession[];
}

/** All that is known of a session that the kernel has not given up on. */
export interface IEvidence extends ISighting {
  /** Whether sparkmagic has said that it is ready. */
  readonly isReady: boolean;
  /** Whether Livy has listed it before. */
  readonly wasListed?: boolean;
  /** What the kernel sent to Livy, where that was seen. */
  readonly body?: ISessionBody;
  /** Its settings, as its own Spark UI gives them. */
  readonly settings?: Properties;
  /** The cluster, with this session's own containers counted as free. */
  readonly facts?: IClusterFacts;
  /** Whether it has lacked executors for longer than they take to start. */
  readonly isOverdue?: boolean;
}

export function statusOf(evidence: IEvidence): IStatus {
  const { sessions, own, app, isReady } = evidence;
  const hasEnded = app
    ? /FINISHED|FAILED|KILLED/.test(app.state)
    : (isReady || evidence.wasListed) && sessions && !own;
  if (hasEnded || own?.hasEnded) {
    return plainStatus(isReady ? 'ended' : 'failed');
  }
  // YARN shows no containers to someone who may not view the app.
  if (app?.state === 'RUNNING' && app.containers > 0) {
    return executorsOf(app, evidence);
  }
  return isReady
    ? plainStatus('running')
    : (waitOf(evidence) ?? plainStatus('starting'));
}

/** A status with no figures. */
export function plainStatus(
  phase: Exclude<Phase, 'filling' | 'short'>
): IStatus {
  const label = {
    starting: trans.__('starting'),
    waiting: trans.__('waiting'),
    running: trans.__('running'),
    ended: trans.__('ended'),
    failed: trans.__('failed')
  }[phase];
  return { phase, label };
}

/** What YARN says of a session that has yet to run. */
export function diagnosticsOf({ app, own }: ISighting): string {
  return app ? app.diagnostics : (own?.log ?? '');
}

function waitOf(evidence: IEvidence): IStatus | undefined {
  const { app } = evidence;
  if (app && app.containers > 0) {
    return undefined;
  }
  const session = modelOf(evidence);
  const said = lastWait(diagnosticsOf(evidence))?.cause;
  // Hadoop 2.7 gives no diagnostics, and none tell of other queues' use.
  const free =
    !said && app && session?.facts.usage
      ? freeNow(session, session.configuredExecutor(), 1)
      : undefined;
  if (!said && !free?.waits) {
    return undefined;
  }
  const isInQueue = (said?.code ?? free?.limitedBy) === 'master-limit';
  const reason =
    said && session
      ? withHolders(
          said.message,
          session,
          isInQueue ? session.queue.path : 'root'
        )
      : (said?.message ?? free?.reason);
  const idle =
    said?.code === 'no-workers' ? [] : idleSessions(evidence, isInQueue);
  return { ...plainStatus('waiting'), reason, idle };
}

function executorsOf(app: IAppReport, evidence: IEvidence): IStatus {
  const running = Math.max(app.containers - 1, 0);
  const asked = askedOf(running, app, evidence);
  if (asked === undefined || running > asked) {
    const label = trans._n('%1 executor', '%1 executors', running);
    return { phase: 'running', label };
  }
  const label = trans._n(
    '%2 of %1 executor',
    '%2 of %1 executors',
    asked,
    running
  );
  if (running === asked) {
    return { phase: 'running', label };
  }
  const session = modelOf(evidence);
  const free =
    session?.facts.usage &&
    freeNow(session, session.configuredExecutor(), asked);
  // The model counts on the worst placement, so more may yet come.
  if (free?.reason && (free.count <= running || evidence.isOverdue)) {
    const isInQueue = !/^(node-|driver-room)/.test(free.limitedBy ?? '');
    const idle = idleSessions(evidence, isInQueue);
    return { phase: 'short', label, reason: free.reason, idle };
  }
  if (!evidence.isOverdue) {
    return { phase: 'filling', label };
  }
  const reason = free
    ? trans.__(
        'The cluster seems to have room for the rest. They may be failing as they start: see Executors in the Spark UI.'
      )
    : trans.__(
        'YARN has not granted the rest, and its queues could not be read.'
      );
  return { phase: 'short', label, reason };
}

/** How many executors the session wants now; nothing if any number is fine. */
function askedOf(
  running: number,
  { pending }: IAppReport,
  { settings, body, facts }: IEvidence
): number | undefined {
  const spark = new SparkSettings(
    settings ?? { ...facts?.properties, ...sparkPropertiesOf(body ?? {}) },
    facts?.sparkVersion
  );
  const { dynamic, initial, most } = allocationOf(spark);
  const wanted = running + (pending ?? 0);
  if (dynamic) {
    // Without a maximum, a long stage asks for more than any cluster has.
    const target = Math.max(
      Math.min(wanted, Number.isFinite(most) ? most : initial),
      spark.count(DYNAMIC.min, 0) ?? 0
    );
    return target > running ? target : undefined;
  }
  // A default that could not be read may have turned dynamic allocation on.
  const mayHaveShrunk =
    pending === 0 && running < initial && spark.flag(DYNAMIC.enabled) !== false;
  const isSure =
    settings ||
    (body && facts && knowsDefaults(facts)) ||
    (body && spark.text('spark.executor.instances') && !mayHaveShrunk);
  return isSure ? initial : pending ? wanted : undefined;
}

function modelOf({
  facts,
  settings,
  body,
  app
}: IEvidence): Session | undefined {
  return (
    facts &&
    new Session(
      {
        ...facts,
        properties: { ...facts.properties, ...settings },
        user: app?.user ?? facts.user
      },
      { ...(settings ? {} : body), ...(app && { queue: app.queue }) }
    )
  );
}
