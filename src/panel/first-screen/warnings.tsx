import React from 'react';

import { trans } from '../../common/translation';
import { worstFirst } from '../../sizing/finding';
import type { IFinding } from '../../sizing/finding';
import { ReadThroughSession } from '../connect/get-started';
import { Button } from '../controls/controls';
import { BriefNotice, Findings } from '../controls/findings';
import type { IPlanProps } from '../props';

/** What is known against the plan, and what could not be read for it. */
export function findingsOf({ plan, tuner }: IPlanProps): IFinding[] {
  const reading = tuner.cluster.live?.reading;
  return worstFirst([
    // The card, and the notice of what is free now, say these.
    ...plan.findings.filter(
      ({ code }) => !['shortfall', 'driver-waits'].includes(code)
    ),
    ...(reading?.facts ? reading.findings : [])
  ]);
}

/** What could cost the job executors. Mere remarks are under "Why this size". */
export function Warnings(props: IPlanProps): JSX.Element {
  const { plan, choose, tuner } = props;
  const { inserter, notebook, cluster, probe } = tuner;
  const { freeNow, numExecutors } = plan;
  // After an insert, its result says these.
  const cautions =
    inserter.result || inserter.obstacle() ? [] : inserter.cautions();
  const { settingsUnknown } = cluster.connectionList;
  const findings = findingsOf(props).filter(
    ({ severity }) => severity !== 'info'
  );
  return (
    <>
      {freeNow && (freeNow.count < numExecutors || freeNow.waits) && (
        <BriefNotice
          severity="warning"
          message={`${
            freeNow.waits
              ? trans.__('Free now: none.')
              : trans.__('Free now: %1 of %2.', freeNow.count, numExecutors)
          } ${freeNow.reason ?? ''}`}
        >
          {freeNow.count > 0 && (
            <Button onClick={() => notebook.capForNow('free')}>
              {trans.__('Use what is free now')}
            </Button>
          )}
        </BriefNotice>
      )}
      <Findings findings={findings} choose={choose} />
      {[...cautions, settingsUnknown].map(
        message =>
          message && (
            <BriefNotice key={message} severity="warning" message={message} />
          )
      )}
      {cluster.source?.kind === 'session' && probe.isPossible && (
        <ReadThroughSession tuner={tuner} />
      )}
    </>
  );
}
