import React from 'react';

import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import { neighbours } from '../../sizing/yarn/neighbours';
import type { IPlanProps } from '../props';
import { ClusterBar } from './cluster-bar';

/** The count and the size, and how they stand to the cluster. Announced as they change. */
export function Answer(props: IPlanProps): JSX.Element {
  const { numExecutors, executor } = props.plan;
  return (
    <div className="jp-SparkTuner-answer">
      <div role="status">
        <p className="jp-SparkTuner-count">
          {numExecutors > 0
            ? trans._n('%1 executor', '%1 executors', numExecutors)
            : trans.__('Nothing fits')}
        </p>
        <p>
          {trans._n(
            '%2 and %1 core each',
            '%2 and %1 cores each',
            executor.cores,
            formatSize(executor.heap)
          )}
        </p>
      </div>
      <ClusterBar {...props} />
      <p className="jp-SparkTuner-standing">{standing(props)}</p>
    </div>
  );
}

/** Two short lines, with no word that a new user would have to look up. */
function standing({ plan, sizing, isCappedForNow }: IPlanProps): string {
  const { numExecutors, freeNow, limitedBy, apps } = plan;
  const isQueue = (limit?: string) =>
    /queue-maximum|user-limit|master-limit/.test(limit ?? '');
  if (numExecutors === 0) {
    return trans.__('The message below says why, and what would fit.');
  }
  if (freeNow && freeNow.count === 0) {
    return isQueue(freeNow.limitedBy) &&
      !freeNow.setting?.includes('.root.maximum')
      ? trans.__('The queue is full: your job would wait.')
      : trans.__('The cluster is full: your job would wait.');
  }
  if (freeNow && freeNow.count < numExecutors) {
    return trans._n(
      'Only %1 is free now: other apps hold the rest.',
      'Only %1 are free now: other apps hold the rest.',
      freeNow.count
    );
  }
  if (limitedBy === 'max-executors') {
    return isCappedForNow
      ? trans.__('Held down for now: your share is %1.', plan.fitted)
      : trans.__('Held down by your cap: your share is %1.', plan.fitted);
  }
  if (limitedBy === 'guide') {
    return trans.__(
      "By the guide's formula. YARN is sure to grant %1.",
      plan.fitted
    );
  }
  const { ceiling, session } = sizing;
  const whole =
    isQueue(limitedBy) && ceiling?.queue !== 'root'
      ? trans.__('the queue')
      : trans.__('the cluster');
  const running = neighbours(session)?.length ?? 0;
  const share =
    [
      trans.__('All of %1:', whole),
      trans.__('Your half of %1:', whole),
      trans.__('Your third of %1:', whole),
      trans.__('Your quarter of %1:', whole)
    ].at(apps - 1) ?? trans.__('Your 1/%2 of %1:', whole, apps);
  const others =
    running > 0 && running >= apps - 1
      ? trans._n(
          '%1 other app is running.',
          '%1 other apps are running.',
          running
        )
      : apps > 1
        ? trans._n(
            'room is left for %1 other app.',
            'room is left for %1 other apps.',
            apps - 1
          )
        : trans.__('no room is left for other apps.');
  return `${share}\n${others}`;
}
