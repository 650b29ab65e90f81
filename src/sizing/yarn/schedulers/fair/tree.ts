import { oncePer } from '../../../../common/once-per';
import type { IFairQueue } from '../../../facts';
import { lineage, parentOf } from '../queue';

/** The Fair scheduler's declared queues, by their paths. */
export const fairTreeOf = oncePer((queues: readonly IFairQueue[]) => {
  const settings = new Map(queues.map(queue => [queue.name, queue]));
  const paths = new Set(['root.default', ...settings.keys()].flatMap(lineage));
  const parents = new Set([...paths].map(parentOf));
  const leaves = new Set(
    [...paths].filter(
      path => !parents.has(path) && !settings.get(path)?.isParent
    )
  );
  return { settings, paths, leaves };
});
