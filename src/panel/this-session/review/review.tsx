import React, { useState } from 'react';

import { trans } from '../../../common/translation';
import { formatPercent, formatSize } from '../../../common/units';
import type { IReview } from '../../../session/review/review';
import { Actions, Button, Hint, Section, Table } from '../../controls/controls';
import { SelectField, TextField } from '../../controls/fields';
import { Findings } from '../../controls/findings';
import type { ITunerProps } from '../../props';
import { CellText } from '../../the-cell/preview';
import { ForecastCurve } from './forecast-curve';

const OPTIONS_SHOWN = 100;
const EXECUTORS_SHOWN = 12;
const BY_ID = 'by id';

/** Pick a run, read it, and get the next cell. */
export function RunReview({ tuner }: ITunerProps): JSX.Element {
  const { review: model, cluster, notebook } = tuner;
  const [picked, setPicked] = useState<string>();
  const [appId, setAppId] = useState('');
  if (!cluster.live) {
    return <Hint>{trans.__('Runs are read from a connected cluster.')}</Hint>;
  }
  const { state } = model;
  const options = [
    ...model.options().slice(0, OPTIONS_SHOWN),
    { key: BY_ID, label: trans.__('Another, by its id…') }
  ];
  const { key } = options.find(option => option.key === picked) ?? options[0];
  const isReading = state.phase === 'reading';
  const isValid = key !== BY_ID || /^[\w-]+$/.test(appId.trim());
  return (
    <>
      <SelectField
        label={trans.__('Run')}
        value={key}
        options={options.map(option => [option.key, option.label])}
        onChange={setPicked}
      />
      {key === BY_ID && (
        <TextField
          label={trans.__('Application id')}
          placeholder="application_1700000000000_0001"
          value={appId}
          onChange={setAppId}
        />
      )}
      <Actions>
        <Button
          disabled={!isValid}
          onClick={() => void model.start(key === BY_ID ? appId.trim() : key)}
        >
          {trans.__('Review this run')}
        </Button>
        {isReading && (
          <Button onClick={() => model.cancel()}>{trans.__('Cancel')}</Button>
        )}
      </Actions>
      {isReading && (
        <progress
          aria-label={trans.__('Reading the run')}
          max={state.total || undefined}
          value={state.total ? state.done : undefined}
        />
      )}
      <div role="status" className="jp-SparkTuner-stack">
        {state.phase === 'done' && (
          <p>
            {trans.__(
              'Executors of %1: %2 asked for, %3 granted.',
              state.run.name,
              state.review.askedExecutors,
              state.review.grantedExecutors
            )}
          </p>
        )}
        <Findings
          findings={
            state.phase === 'done'
              ? state.review.findings
              : state.phase === 'failed'
                ? state.findings
                : []
          }
          choose={change => notebook.choose(change)}
        />
      </div>
      {state.phase === 'done' && (
        <>
          <ForecastCurve
            review={state.review}
            chosen={state.chosen}
            choose={count => model.choose(count)}
          />
          <Evidence tuner={tuner} review={state.review} />
        </>
      )}
    </>
  );
}

function Evidence({
  tuner,
  review
}: ITunerProps & { review: IReview }): JSX.Element {
  const executors = [...review.executors]
    .sort((a, b) => Number(!a.lostBecause) - Number(!b.lostBecause))
    .slice(0, EXECUTORS_SHOWN);
  const rows = executors.map(
    ({ id, cores, peakHeapMiB, gcShare, tasks, lostBecause }) => [
      <>
        {id}
        <span className="jp-SparkTuner-hint">{lostBecause}</span>
      </>,
      cores,
      peakHeapMiB ? formatSize(peakHeapMiB) : '–',
      formatPercent(gcShare),
      tasks
    ]
  );
  const hidden = review.executors.length - executors.length;
  return (
    <>
      <h4>
        {review.checked
          ? trans.__('The next cell')
          : trans.__('The next cell (unchecked)')}
      </h4>
      <CellText text={tuner.plans.draft().write(review.config)} />
      <Actions>
        <Button
          disabled={tuner.inserter.obstacle() !== undefined}
          onClick={() => void tuner.review.apply()}
        >
          {trans.__('Apply and insert')}
        </Button>
      </Actions>
      <Table
        label={trans.__('Executors of the run')}
        columns={[
          trans.__('Executor'),
          trans.__('Cores'),
          trans.__('Peak'),
          trans.__('GC'),
          trans.__('Tasks')
        ]}
        rows={rows}
      />
      {hidden > 0 && <Hint>{trans.__('And %1 more.', hidden)}</Hint>}
      <Section title={trans.__('Settings that applied')}>
        <Table
          label={trans.__('Settings that applied')}
          rows={Object.entries(review.settings)}
        />
      </Section>
    </>
  );
}
