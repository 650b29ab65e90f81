import React, { useId } from 'react';

import { trans } from '../../common/translation';
import { GIB } from '../../common/units';
import {
  hasLargeFileSettings,
  hasStragglerSettings
} from '../../sizing/policy/cell-body';
import type { Method, Profile } from '../../sizing/request';
import { isClientMode } from '../../sizing/spark/containers';
import { queueNames } from '../../sizing/yarn/schedulers';
import { namesQueue } from '../../sizing/yarn/schedulers/queue';
import { Hint } from './controls';
import { SelectField, Toggle } from './fields';
import type { IPlanProps } from './props';
import { HEAP, Quantity, countUpTo } from './quantity';

export function Workload({
  sizing: { request },
  choose
}: IPlanProps): JSX.Element {
  const group = useId();
  const workloads: [Profile, string, string][] = [
    [
      'io',
      trans.__('Reading and writing'),
      trans.__('Many tasks, with little memory each.')
    ],
    [
      'complex',
      trans.__('Joins, aggregations, machine learning'),
      trans.__('Fewer tasks, with 4 GiB or more each.')
    ],
    [
      'large',
      trans.__('Memory-heavy jobs, large clusters'),
      trans.__('A few executors of up to 31 GiB.')
    ],
    [
      'concurrent',
      trans.__('Many queries at once'),
      trans.__("Large executors that each use all of a node's cores.")
    ]
  ];
  // Picking a workload asks it to choose the size.
  const pick = (profile: Profile) =>
    choose({ profile, executorMemory: undefined, executorCores: undefined });
  return (
    <fieldset>
      <legend>{trans.__('Workload')}</legend>
      {workloads.map(([profile, label, hint]) => (
        <Toggle
          key={profile}
          name={group}
          label={label}
          hint={hint}
          checked={profile === (request.profile ?? 'io')}
          onChange={() => pick(profile)}
        />
      ))}
    </fieldset>
  );
}

export function Options({ plan, sizing, choose }: IPlanProps): JSX.Element {
  const { request, session, share } = sizing;
  const { facts, queue, spark } = session;
  const names = queueNames(facts);
  const current =
    names.find(name => namesQueue(name, queue.path)) ?? plan.queue;
  return (
    <>
      <SelectField
        label={trans.__('Queue')}
        value={current}
        options={[...new Set([...names, current])].map(name => [name, name])}
        onChange={name => choose({ queue: name })}
      />
      <Quantity
        label={trans.__('Driver memory')}
        unit={HEAP}
        value={spark.size('spark.driver.memory') ?? GIB}
        isSet={request.driverMemory !== undefined}
        onChange={driverMemory => choose({ driverMemory })}
      />
      {isClientMode(spark) && (
        <Hint>{trans.__('In client mode the driver runs outside YARN.')}</Hint>
      )}
      <Quantity
        label={trans.__('Cap on executors')}
        unit={countUpTo(1_000_000)}
        value={request.maxExecutors}
        placeholder={trans.__('none')}
        isSet={request.maxExecutors !== undefined}
        onChange={maxExecutors => choose({ maxExecutors })}
      />
      <SelectField
        label={trans.__('Allocation')}
        value={request.allocation ?? ''}
        options={[
          ['', trans.__('As the cluster or the cell has it')],
          ['fixed', trans.__('Fixed: hold every executor')],
          ['dynamic', trans.__('Dynamic: give idle ones back')]
        ]}
        onChange={allocation => choose({ allocation: allocation || undefined })}
      />
      <SelectField<Method>
        label={trans.__('Method')}
        value={request.method ?? 'fit'}
        options={[
          ['fit', trans.__('Fit to YARN')],
          ['guide', trans.__("The guide's formula")]
        ]}
        onChange={method => choose({ method })}
      />
      <Toggle
        label={trans.__('Oversubscribe CPU')}
        hint={
          queue.enforcesCores
            ? trans.__('Not possible: YARN enforces cores on this cluster.')
            : trans.__(
                'Each app may use all the cores. Suits apps that mostly wait.'
              )
        }
        disabled={queue.enforcesCores}
        checked={share.oversubscribed}
        onChange={oversubscribeCpu => choose({ oversubscribeCpu })}
      />
      <Toggle
        label={trans.__('Keep overhead at 10% or more')}
        hint={trans.__(
          'Some clusters pin it at 384 MiB, which gets large executors killed.'
        )}
        checked={!request.keepLowOverhead}
        onChange={isOn => choose({ keepLowOverhead: !isOn })}
      />
      <Toggle
        label={trans.__('Guard against stragglers')}
        hint={trans.__(
          'Twice as many tasks as cores, and a second try for slow ones. Some work is done twice.'
        )}
        checked={request.stragglers ?? hasStragglerSettings(request.kept)}
        onChange={stragglers => choose({ stragglers })}
      />
      <Toggle
        label={trans.__('Do not split very large files')}
        hint={trans.__(
          'Five settings for gzip and splits of up to 1 TiB. A file is then one task: less parallelism, more memory per task.'
        )}
        checked={request.largeFiles ?? hasLargeFileSettings(request.kept)}
        onChange={largeFiles => choose({ largeFiles })}
      />
    </>
  );
}
