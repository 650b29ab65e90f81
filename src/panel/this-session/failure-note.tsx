import React from 'react';

import { trans } from '../../common/translation';
import { Actions, Button, Notice } from '../controls/controls';
import { useModel } from '../controls/use-model';
import type { Failures } from './failures';

interface IFailureProps {
  readonly failures: Failures;
  readonly error: string;
  /** For a log that need not come from this kernel. */
  readonly isPasted?: boolean;
}

/** What a host puts beside sparkmagic's error. */
export function FailureNote(props: IFailureProps): JSX.Element {
  return (
    <div
      className="jp-SparkTuner-view jp-SparkTuner-failure"
      role="note"
      aria-label={trans.__('Why the Spark session failed')}
    >
      <strong>{trans.__('Spark Tuner')}</strong>
      <Explanation {...props} />
    </div>
  );
}

/** The cause of an error, its fix, and the restart that sparkmagic needs. */
export function Explanation(props: IFailureProps): JSX.Element {
  const { failures, error, isPasted } = props;
  useModel(failures);
  const { findings, fixLabel, mend, isMended } = failures.explain(error);
  const needsRestart = !isPasted && failures.needsRestart(error);
  const steps = [
    fixLabel &&
      (isMended
        ? trans.__('Changed the configuration cell: %1.', fixLabel)
        : !mend && trans.__('Fix: %1.', fixLabel)),
    needsRestart
      ? trans.__(
          'The kernel must be restarted before it can start another session.'
        )
      : isMended && trans.__('Run it, then the cells that failed.')
  ];
  return (
    <div className="jp-SparkTuner-stack">
      {findings.map(({ severity, message }, index) => (
        <Notice key={index} severity={severity}>
          {message}
        </Notice>
      ))}
      <p aria-live="polite">{steps.filter(Boolean).join(' ')}</p>
      {(mend || needsRestart) && (
        <Actions>
          {mend && (
            <Button
              look="primary"
              title={trans.__('Change the configuration cell. It is not run.')}
              onClick={mend}
            >
              {fixLabel}
            </Button>
          )}
          {needsRestart && (
            <Button onClick={() => void failures.notebook?.restartKernel()}>
              {trans.__('Restart the kernel')}
            </Button>
          )}
        </Actions>
      )}
    </div>
  );
}
