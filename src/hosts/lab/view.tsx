import { ReactWidget } from '@jupyterlab/ui-components';
import React from 'react';

import type { Tuner } from '../../panel/model/tuner';
import { Panel } from '../../panel/panel';

export function createView(tuner: Tuner): ReactWidget {
  tuner.plans.warmUp();
  return ReactWidget.create(<Panel tuner={tuner} />);
}
