import type { Properties } from '../../common/properties';
import { trans } from '../../common/translation';
import type { IClusterFacts } from '../../sizing/facts';
import { isError, worstFirst } from '../../sizing/finding';
import { plan } from '../../sizing/plan';
import type { IChoices, IRequest } from '../../sizing/request';
import { mergeBodies } from '../../sizing/spark/livy-body';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import {
  garbageCollection,
  idle,
  oversized,
  shortfall,
  skew,
  spill
} from './efficiency-rules';
import { failures } from './failure-rules';
import { describeLoss } from './losses';
import { bodyOfRun, nextChoices, uncheckedBody } from './next-request';
import { measure } from './observation';
import type { IMeasuredRun, IObservation } from './observation';
import type { IRun } from './run';
import { THRESHOLDS } from './thresholds';

/** One row of a review's table of executors. */
export interface IExecutorRow {
  readonly id: string;
  readonly cores: number;
  readonly peakHeapMiB?: number;
  readonly gcShare: number;
  readonly tasks: number;
  readonly lostBecause?: string;
}

/** What a run showed, and what to try next. */
export interface IReview {
  readonly findings: readonly IObservation[];
  /** The body to try next. */
  readonly config: ISessionBody;
  /** Whether `config` was fitted to the cluster. */
  readonly checked: boolean;
  /** The choices that give `config`. */
  readonly choices: IChoices;
  readonly askedExecutors: number;
  readonly grantedExecutors: number;
  readonly executors: readonly IExecutorRow[];
  readonly settings: Properties;
}

/**
 * Judge a run, and size the next one.
 *
 * @param request - What stays as it is: the app count and the kept settings.
 */
export function review(
  recorded: IRun,
  facts?: IClusterFacts,
  request: IRequest = {}
): IReview {
  const run = measure(recorded);
  const findings = observe(run);
  const candidates = nextChoices(
    run,
    findings.flatMap(finding => finding.change ?? [])
  );
  const kept = request.kept ?? bodyOfRun(run);
  const plans = facts
    ? candidates.map(choices =>
        plan(facts, {
          ...request,
          ...choices,
          conf: { ...request.conf, ...choices.conf },
          kept,
          method: 'fit',
          keepLowOverhead: false
        })
      )
    : [];
  const chosen = plans.findIndex(each => each.usable);
  const choices = candidates[Math.max(chosen, 0)];
  if (chosen < 0) {
    findings.push(...(plans[0]?.findings.filter(isError) ?? []), {
      code: 'unchecked',
      severity: 'info',
      message: facts
        ? trans.__('The next request does not fit this cluster as it stands.')
        : trans.__(
            'The next request is unchecked: with no cluster source, it was not fitted to YARN.'
          )
    });
  }
  return {
    findings: worstFirst(findings),
    config:
      plans[chosen]?.config ??
      uncheckedBody(
        run,
        choices,
        mergeBodies(kept, { conf: { ...request.conf } })
      ),
    checked: chosen >= 0,
    choices,
    askedExecutors: run.asked,
    grantedExecutors: run.granted,
    executors: run.executors.map(executor => ({
      id: executor.id,
      cores: executor.cores,
      peakHeapMiB: executor.peakHeap && Math.round(executor.peakHeap),
      gcShare: executor.taskTime && executor.gcTime / executor.taskTime,
      tasks: executor.tasks,
      lostBecause: executor.removeReason && describeLoss(executor.removeReason)
    })),
    settings: run.settings
  };
}

function observe(run: IMeasuredRun): IObservation[] {
  const isLongEnough = run.taskTime >= THRESHOLDS.shortestRun;
  const hadTimeToFill =
    isLongEnough || run.duration >= THRESHOLDS.registrationWait;
  const fatal = failures(run);
  const pressure = isLongEnough
    ? [...garbageCollection(run), ...spill(run)]
    : [];
  const isStrained = fatal.length + pressure.length > 0;
  // Executors that keep dying never all run at once, which is no shortfall.
  const wasDecimated = fatal.length > 0 && run.executors.length >= run.asked;
  const findings = [
    ...fatal,
    ...(hadTimeToFill && !wasDecimated ? shortfall(run) : []),
    ...pressure,
    ...(isLongEnough && fatal.length === 0 ? [...skew(run), ...idle(run)] : []),
    ...(isStrained ? [] : oversized(run))
  ];
  return findings.length > 0 ? findings : [nothingToChange(run, isLongEnough)];
}

function nothingToChange(run: IRun, isLongEnough: boolean): IObservation {
  const failed = run.stages.find(stage => stage.failureReason);
  if (failed) {
    const message = trans.__(
      'Stage %1 failed, but not for a reason that sizing can mend.',
      failed.id
    );
    return {
      code: 'failed-otherwise',
      severity: 'info',
      stage: failed.id,
      message
    };
  }
  if (isLongEnough) {
    const message = trans.__(
      'This run looks healthy: nothing in it calls for another size.'
    );
    return { code: 'healthy', severity: 'info', message };
  }
  const message = trans.__(
    'This run is too short to judge: its tasks took under %1 s in all.',
    THRESHOLDS.shortestRun / 1000
  );
  return { code: 'too-short', severity: 'info', message };
}
