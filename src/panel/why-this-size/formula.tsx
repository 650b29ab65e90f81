import React from 'react';

import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import { Table } from '../controls/controls';
import type { IPlanProps } from '../props';

/** The guide's formula step by step, beside what YARN makes of the same request. */
export function Formula({ plan }: IPlanProps): JSX.Element {
  const { guide, executor, driver, apps, fitted, yarnGrants } = plan;
  const total = formatSize(guide.totalMemory);
  const step = (name: string, working: string, result: string | number) => [
    <>
      {name}
      <span className="jp-SparkTuner-hint">{working}</span>
    </>,
    result
  ];
  const beside = formatSize(executor.total - executor.heap);
  return (
    <div className="jp-SparkTuner-pair">
      <div>
        <h4>{trans.__("The guide's formula")}</h4>
        <Table
          label={trans.__("The guide's formula")}
          rows={[
            step(
              trans.__('YARN memory'),
              trans._n('on %1 node', 'on %1 nodes', guide.nodes),
              total
            ),
            step(trans.__('YARN cores'), '', guide.virtualCores),
            step(
              trans.__('Memory constraint'),
              `${total} ÷ ${formatSize(executor.heap)} ÷ ${apps}`,
              guide.memoryConstraint
            ),
            step(
              trans.__('CPU constraint'),
              `${guide.virtualCores} ÷ ${executor.cores} ÷ ${apps}`,
              guide.cpuConstraint
            ),
            step(
              trans.__('Executors'),
              `min(${guide.memoryConstraint}, ${guide.cpuConstraint})`,
              guide.numExecutors
            )
          ]}
        />
      </div>
      <div>
        <h4>{trans.__('Fitted to YARN')}</h4>
        <Table
          label={trans.__('Fitted to YARN')}
          rows={[
            step(
              trans.__('Set aside for an executor'),
              trans.__(
                '%1 + %2, rounded up',
                formatSize(executor.heap),
                beside
              ),
              formatSize(executor.granted.memory)
            ),
            step(
              trans.__('Set aside for a driver'),
              trans.__('one for each app'),
              formatSize(driver.granted.memory)
            ),
            step(
              trans.__('YARN grants each app'),
              trans.__('on whole nodes, in the queue'),
              yarnGrants
            ),
            step(
              trans.__('Executors'),
              trans.__('within the CPU constraint'),
              fitted
            )
          ]}
        />
      </div>
    </div>
  );
}
