import React from 'react';
import type { ReactNode } from 'react';

import { trans } from '../../common/translation';
import { Button, Notice } from '../controls/controls';
import { changeBetween } from '../model/cell-change';
import type { IPlanProps, ITunerProps } from '../props';

/** The main button, with what the click will do, and afterwards what it did. */
export function Insert(props: IPlanProps): JSX.Element {
  const { inserter, notebook } = props.tuner;
  const { state } = notebook;
  return (
    <>
      <Button
        look="primary"
        disabled={!state?.isVisible || state.isReadOnly || !props.plan.usable}
        aria-busy={inserter.isBusy}
        onClick={() => void inserter.insert()}
      >
        {trans.__('Insert tuned config')}
      </Button>
      <div className="jp-SparkTuner-effect">
        <InsertResult tuner={props.tuner} />
        {!inserter.isBusy && !inserter.result && <Prospect {...props} />}
      </div>
    </>
  );
}

function Prospect({
  tuner,
  plan,
  draft,
  cell,
  choose
}: IPlanProps): JSX.Element | null {
  const { state } = tuner.notebook;
  const obstacle = tuner.inserter.obstacle();
  if (obstacle || !state) {
    return <p>{obstacle}</p>;
  }
  if (!plan.usable) {
    return null;
  }
  const { summary, formerSize } = changeBetween(
    draft.present ?? {},
    plan.config
  );
  const effect = !state.placement.exists
    ? trans.__('adds one cell')
    : cell === state.cellText
      ? trans.__('its cell holds this plan')
      : summary || trans.__('updates its cell');
  return (
    <p>
      {state.name}: {effect}
      {formerSize && (
        <Link onClick={() => choose(formerSize)}>
          {trans.__('Keep my size')}
        </Link>
      )}
    </p>
  );
}

export function InsertResult({ tuner }: ITunerProps): JSX.Element {
  const { result, isBusy } = tuner.inserter;
  const {
    message,
    severity,
    notes = [],
    undo,
    keepSize
  } = (!isBusy && result) || {};
  return (
    <div role="status" className="jp-SparkTuner-stack">
      {isBusy && <p>{trans.__('Reading the cluster…')}</p>}
      {severity === 'error' && <Notice severity="error">{message}</Notice>}
      {message && severity !== 'error' && (
        <p>
          {message}
          {undo && <Link onClick={undo}>{trans.__('Undo')}</Link>}
          {keepSize && (
            <Link onClick={() => void keepSize()}>
              {trans.__('Keep my size')}
            </Link>
          )}
        </p>
      )}
      {notes.length > 0 && (
        <Notice severity={severity ?? 'info'}>
          {notes.map((note, index) => (
            <p key={index}>{note}</p>
          ))}
        </Notice>
      )}
    </div>
  );
}

function Link(props: {
  onClick: () => void;
  children: ReactNode;
}): JSX.Element {
  return (
    <>
      {'\u00a0· '}
      <Button look="link" {...props} />
    </>
  );
}
