import React from 'react';

import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import type { IChoices } from '../../sizing/request';
import { Button } from '../controls/controls';
import type { IPlanProps } from '../props';

/** Each choice that shapes the plan from out of sight, with its Reset. */
export function ChoicesInForce({
  tuner,
  plan,
  choose,
  isCappedForNow
}: IPlanProps): JSX.Element | null {
  const { notebook, cluster, preferences } = tuner;
  const { choices } = notebook;
  const { method, keepLowOverhead } = preferences.values;
  const labels: [keyof IChoices, string | false | undefined][] = [
    [
      'maxExecutors',
      !!choices.maxExecutors &&
        trans._n(
          'At most %1 executor',
          'At most %1 executors',
          choices.maxExecutors
        )
    ],
    ['queue', choices.queue && trans.__('Queue %1', choices.queue)],
    [
      'driverMemory',
      !!choices.driverMemory &&
        trans.__('A %1 driver', formatSize(choices.driverMemory))
    ],
    [
      'method',
      choices.method &&
        choices.method !== method &&
        (choices.method === 'guide'
          ? trans.__("The guide's formula")
          : trans.__('Fit to YARN'))
    ],
    [
      'allocation',
      choices.allocation &&
        (choices.allocation === 'dynamic'
          ? trans.__('Dynamic allocation')
          : trans.__('Fixed allocation'))
    ],
    [
      'oversubscribeCpu',
      choices.oversubscribeCpu && trans.__('CPU is oversubscribed')
    ],
    [
      'keepLowOverhead',
      choices.keepLowOverhead &&
        !keepLowOverhead &&
        trans.__('A low overhead is kept')
    ],
    [
      'stragglers',
      choices.stragglers && trans.__('Stragglers are guarded against')
    ],
    [
      'largeFiles',
      choices.largeFiles && trans.__('Very large files are not split')
    ],
    [
      'conf',
      choices.conf &&
        trans._n(
          '%1 changed Spark setting',
          '%1 changed Spark settings',
          Object.keys(choices.conf).length
        )
    ]
  ];
  const rows = labels.map(([name, label]): [typeof label, () => void] => [
    label,
    () => choose({ [name]: undefined })
  ]);
  const { runAs } = cluster.options;
  rows.push(
    [
      isCappedForNow &&
        trans._n(
          'For now, %1 executor',
          'For now, %1 executors',
          plan.numExecutors
        ),
      () => notebook.capForNow(undefined)
    ],
    [
      runAs && trans.__('Runs as %1', runAs),
      () => void cluster.setOptions({ runAs: undefined })
    ]
  );
  const shown = rows.flatMap(([label, reset]) =>
    label ? [{ label, reset }] : []
  );
  return shown.length === 0 ? null : (
    <ul
      className="jp-SparkTuner-inForce"
      aria-label={trans.__('Choices in force')}
    >
      {shown.map(({ label, reset }) => (
        <li key={label}>
          {label}
          <Button
            look="link"
            aria-label={trans.__('Reset: %1', label)}
            onClick={reset}
          >
            {trans.__('Reset')}
          </Button>
        </li>
      ))}
    </ul>
  );
}
