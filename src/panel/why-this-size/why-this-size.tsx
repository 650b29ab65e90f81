import React from 'react';

import { breakable } from '../controls/controls';
import { Findings } from '../controls/findings';
import { findingsOf } from '../first-screen/warnings';
import type { IPlanProps } from '../props';
import { ContainerPicture } from './container-picture';
import { Formula } from './formula';
import { NodesPicture } from './nodes-picture';
import { StepsPicture } from './steps-picture';

/** The limit in words, in pictures and in figures. */
export function WhyThisSize(props: IPlanProps): JSX.Element {
  const remarks = findingsOf(props).filter(
    ({ severity }) => severity === 'info'
  );
  return (
    <>
      <p>{breakable(props.plan.reason)}</p>
      <Findings findings={remarks} choose={props.choose} />
      <NodesPicture {...props} />
      <ContainerPicture {...props} />
      <StepsPicture {...props} />
      <Formula {...props} />
    </>
  );
}
