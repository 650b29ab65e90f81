import { trans } from '../common/translation';
import { assumptions } from './advice/assumptions';
import { settingAdvice } from './advice/settings';
import type { IClusterFacts } from './facts';
import { worstFirst } from './finding';
import type { IFinding } from './finding';
import { configuredSize, executorRule, masterAsk } from './spark/containers';
import { DYNAMIC, allocationOf } from './spark/dynamic-allocation';
import { sparkPropertiesOf } from './spark/livy-body';
import type { ISessionBody } from './spark/livy-body';
import { sparkRefusals } from './spark/refusals';
import { SparkSettings } from './spark/settings';
import { freeNow } from './yarn/free-now';
import { placementRefusals, sizeRefusals } from './yarn/refusals';
import { Session } from './yarn/session';
import type { IContainer } from './yarn/session';

export type Verdict = 'granted' | 'partial' | 'waits' | 'refused' | 'unchecked';

/** What would become of a session body. */
export interface ICheck {
  readonly verdict: Verdict;
  /** What YARN would grant this one session now; `null` with no cluster. */
  readonly grantedExecutors: number | null;
  readonly askedExecutors: number | null;
  readonly containerMiB: number | null;
  /** The cluster setting that decides a shortfall or a wait, where one does. */
  readonly decidedBy?: string;
  readonly findings: readonly IFinding[];
}

/** Judge the body that Livy would get. With no cluster, by Spark's rules alone. */
export function checkBody(body: ISessionBody, facts?: IClusterFacts): ICheck {
  return facts ? checkOnCluster(new Session(facts, body)) : checkOffline(body);
}

function checkOffline(body: ISessionBody): ICheck {
  const spark = new SparkSettings(sparkPropertiesOf(body), undefined);
  const executor = executorRule(spark, false)(...configuredSize(spark));
  // Read for its side effect: a driver setting that Spark rejects is noted.
  masterAsk(spark);
  const refusals = sparkRefusals(spark, false);
  return {
    verdict: refusals.length > 0 ? 'refused' : 'unchecked',
    grantedExecutors: refusals.length > 0 ? 0 : null,
    askedExecutors: null,
    containerMiB: null,
    findings: worstFirst([...refusals, ...settingAdvice(spark, executor)])
  };
}

function checkOnCluster(session: Session): ICheck {
  const { spark, facts } = session;
  const executor = session.configuredExecutor();
  const { initial: asked } = allocationOf(spark);
  const placement = placementRefusals(session);
  const refusals = [
    ...sparkRefusals(spark, !facts.assumed.includes('spark-defaults')),
    ...(placement.length > 0 ? placement : sizeRefusals(session, executor))
  ];
  const advice = [...settingAdvice(spark, executor), ...assumptions(session)];
  const sizes = {
    askedExecutors: asked,
    containerMiB: executor.granted.memory
  };
  if (refusals.length > 0) {
    const findings = worstFirst([...refusals, ...advice]);
    return { verdict: 'refused', grantedExecutors: 0, ...sizes, findings };
  }

  const {
    count,
    waits,
    reason = '',
    setting
  } = freeNow(session, executor, asked);
  const verdict = waits ? 'waits' : count < asked ? 'partial' : 'granted';
  const outcome: Record<typeof verdict, () => IFinding[]> = {
    granted: () => growthBeyondRoom(session, executor),
    waits: () => [
      {
        code: 'driver-waits',
        severity: 'warning',
        setting: 'spark.driver.memory',
        message: `${trans.__('The driver would have to wait.')} ${reason}`
      }
    ],
    partial: () => [shortfall(count, asked, reason)]
  };
  return {
    verdict,
    grantedExecutors: count,
    ...sizes,
    ...(setting && { decidedBy: setting }),
    findings: worstFirst([...outcome[verdict](), ...advice])
  };
}

function shortfall(count: number, asked: number, reason: string): IFinding {
  const summary = trans._n(
    'YARN will not grant this executor.',
    'YARN will grant %2 of these %1 executors.',
    asked,
    count
  );
  const label = trans._n('Ask for %1 executor', 'Ask for %1 executors', count);
  return {
    code: 'shortfall',
    severity: 'warning',
    setting: 'spark.executor.instances',
    message: `${summary} ${reason}`,
    ...(count > 0 && { fix: { label, choices: { maxExecutors: count } } })
  };
}

function growthBeyondRoom(session: Session, executor: IContainer): IFinding[] {
  const { dynamic, most } = allocationOf(session.spark);
  const room = dynamic ? freeNow(session, executor, most).count : most;
  if (room >= most) {
    return [];
  }
  const message = trans.__(
    'Dynamic allocation may ask for more than the %1 executors that there is room for. Set %2 to hold the session to its share.',
    room,
    DYNAMIC.max
  );
  return [
    {
      code: 'unbounded-growth',
      severity: 'info',
      setting: DYNAMIC.max,
      message
    }
  ];
}
