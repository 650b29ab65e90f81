import { trans } from '../../common/translation';
import { GIB, formatSize } from '../../common/units';
import type { IFinding } from '../finding';
import type { ISizing } from '../policy/size-and-count';
import { isClientMode } from '../spark/containers';
import { plus } from '../yarn/resources';
import { shortName } from '../yarn/schedulers/queue';
import { driverFix } from './fixes';
import { explainCount, explainHold } from './limit-in-words';

export function guideOverAsks(sizing: ISizing): IFinding[] {
  const grant = sizing.share.yarnGrants(sizing.executor);
  if (sizing.count <= grant.count) {
    return [];
  }
  const summary = trans.__(
    "The guide's formula asks for %1 executors, but YARN is sure to grant each app only %2.",
    sizing.count,
    grant.count
  );
  return [
    {
      code: 'guide-over-asks',
      severity: 'warning',
      message: `${summary} ${explainCount({ ...sizing, ...grant })}`,
      fix: { label: trans.__('Fit to YARN'), choices: { method: 'fit' } }
    }
  ];
}

export function masterLimit(sizing: ISizing): IFinding[] {
  const { share, session, executor, count } = sizing;
  const { admitted, hold } = share.grants.admission(executor.granted, count);
  if (!hold) {
    return [];
  }
  const summary = trans.__(
    'Only %1 of these %2 apps can run at once; the others wait.',
    admitted,
    share.apps
  );
  const driverMayShrink =
    hold.maxApps === undefined &&
    !isClientMode(session.spark) &&
    session.master.heap > GIB;
  return [
    {
      code: 'master-limit',
      severity: 'warning',
      setting: hold.setting,
      message: `${summary} ${explainHold(hold, session)}`,
      ...(driverMayShrink && { fix: driverFix(GIB) })
    }
  ];
}

export function wholeCluster({ share, limitedBy }: ISizing): IFinding[] {
  if (share.apps > 1 || limitedBy === 'max-executors') {
    return [];
  }
  const message = trans.__(
    'With 1 app this session takes all that it can get: nobody else will be able to start while it runs.'
  );
  return [{ code: 'single-app', severity: 'warning', message }];
}

export function borrowedCapacity(sizing: ISizing): IFinding[] {
  const { session, share, executor, count } = sizing;
  const { queue, master, executorLabel } = session;
  const safe = queue.safeFromPreemption(executorLabel);
  const each = plus(master.granted, executor.granted, count).memory;
  if (!safe || each * share.apps <= safe.memory) {
    return [];
  }
  const safeCount = Math.floor(
    (safe.memory / share.apps - master.granted.memory) / executor.granted.memory
  );
  return [
    {
      code: 'borrowed-capacity',
      severity: 'warning',
      message: trans.__(
        'The apps would hold %1, but queue %2 is guaranteed only %3. Preemption is on, so YARN may take the rest back by killing executors.',
        formatSize(each * share.apps),
        shortName(queue.path),
        formatSize(safe.memory)
      ),
      ...(safeCount > 0 && {
        fix: {
          label: trans.__('Stay within the guarantee: %1', safeCount),
          choices: { maxExecutors: safeCount }
        }
      })
    }
  ];
}
