export const MEMORY = 'yarn.nodemanager.resource.memory-mb';
export const VCORES = 'yarn.nodemanager.resource.cpu-vcores';

/** The guide's D4v2. */
export const YARN_SITE = {
  [MEMORY]: '25600',
  [VCORES]: '16',
  'yarn.scheduler.maximum-allocation-mb': '25600'
};
