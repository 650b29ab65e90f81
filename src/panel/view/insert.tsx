import React from 'react';

import { trans } from '../../common/translation';
import { explainRestart } from '../model/inserter';
import { Actions, Button, Hint, Notice } from './controls';
import type { IPlanProps, ITunerProps } from './props';

/** The main button, with what to know before and after pressing it. */
export function Insert({
  tuner,
  plan,
  choose
}: ITunerProps & IPlanProps): JSX.Element {
  const { inserter, notebook } = tuner;
  const { freeNow, numExecutors } = plan;
  const obstacle = inserter.obstacle();
  const isWritable = notebook.state !== undefined && !notebook.state.isReadOnly;
  return (
    <>
      <Button
        look="primary"
        disabled={!isWritable || !plan.usable}
        aria-busy={inserter.isBusy}
        onClick={() => void inserter.insert()}
      >
        {trans.__('Insert tuned config')}
      </Button>
      <InsertResult tuner={tuner} />
      {!inserter.result &&
        obstacle &&
        (isWritable ? (
          <Notice severity="warning">{obstacle}</Notice>
        ) : (
          <Hint>{obstacle}</Hint>
        ))}
      {!inserter.result && inserter.replacesSession() && (
        <Hint>{explainRestart()}</Hint>
      )}
      {freeNow &&
        (freeNow.count >= numExecutors ? (
          <Hint>{trans.__('Free now: all %1.', numExecutors)}</Hint>
        ) : (
          <Notice severity="warning">
            {freeNow.waits
              ? trans.__('Free now: none, and the driver would wait.')
              : trans.__(
                  'Free now: %1 of %2.',
                  freeNow.count,
                  numExecutors
                )}{' '}
            {freeNow.reason}
            {freeNow.count > 0 && (
              <Actions>
                <Button onClick={() => choose({ maxExecutors: freeNow.count })}>
                  {trans.__('Use what is free now')}
                </Button>
              </Actions>
            )}
          </Notice>
        ))}
    </>
  );
}

export function InsertResult({ tuner }: ITunerProps): JSX.Element {
  const { result, isBusy } = tuner.inserter;
  return (
    <div role="status">
      {isBusy && <Hint>{trans.__('Reading the cluster…')}</Hint>}
      {!isBusy && result && (
        <Notice severity={result.severity}>
          {result.message}
          {result.notes.length > 0 && (
            <ul>
              {result.notes.map((note, index) => (
                <li key={index}>{note}</li>
              ))}
            </ul>
          )}
        </Notice>
      )}
    </div>
  );
}
