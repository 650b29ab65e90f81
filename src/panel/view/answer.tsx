import React from 'react';

import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import type { IPlanProps } from './props';

/** The count, the size and the reason. Announced as they change. */
export function Answer({ plan, sizing }: IPlanProps): JSX.Element {
  const { numExecutors, executor, guide, fitted, reason } = plan;
  return (
    <div className="jp-SparkTuner-answer" role="status">
      <p className="jp-SparkTuner-count">
        {numExecutors > 0
          ? trans._n('%1 executor', '%1 executors', numExecutors)
          : trans.__('Nothing fits')}
      </p>
      <p className="jp-SparkTuner-size">
        <span>
          {trans._n(
            '%2 and %1 core each',
            '%2 and %1 cores each',
            executor.cores,
            formatSize(executor.heap)
          )}
        </span>{' '}
        <span className="jp-SparkTuner-hint">
          {sizing.request.method === 'guide'
            ? trans.__('Fitted to YARN: %1', fitted)
            : trans.__("Guide's formula: %1", guide.numExecutors)}
        </span>
      </p>
      <p className="jp-SparkTuner-reason">{reason}</p>
    </div>
  );
}
