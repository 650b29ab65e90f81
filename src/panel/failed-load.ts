import { trans } from '../common/translation';

/** For a host to show where the panel's own code cannot be fetched. */
export function explainFailedLoad(): string {
  return trans.__(
    'Spark Tuner could not be loaded from the Jupyter server. Check that it is running, then open this panel again or reload the page.'
  );
}
