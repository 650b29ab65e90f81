import React from 'react';

import type { IPlanProps } from '../props';
import { Comparison } from './comparison';
import { Options } from './options';
import { Preview } from './preview';
import { QueueField } from './queue-field';

/** The cell as it would be inserted, and the options that shape it. */
export function TheCell(props: IPlanProps): JSX.Element {
  return (
    <>
      {props.plan.usable && <Preview {...props} />}
      <Comparison {...props} />
      <QueueField {...props} />
      <Options {...props} />
    </>
  );
}
