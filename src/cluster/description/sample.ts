import { GIB } from '../../common/units';
import type { IChoices } from '../../sizing/request';
import type { Description } from './schema';

/** The worked example of Microsoft's HDInsight tuning guide. */
export const SAMPLE_CLUSTER: Description = {
  version: 1,
  name: '8 × D4v2',
  nodes: [{ count: 8, memory: '25g', physicalCores: 8 }]
};

export const SAMPLE_CHOICES: IChoices = {
  apps: 2,
  executorMemory: 6 * GIB,
  executorCores: 4
};
