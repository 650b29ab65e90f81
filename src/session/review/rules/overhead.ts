import { trans } from '../../../common/translation';
import { GIB } from '../../../common/units';
import { usualOverhead } from '../../../sizing/spark/containers';
import { roundUp } from '../../../sizing/yarn/resources';
import type { IMeasuredRun, IObservation } from '../observation';
import { most } from '../statistics';

const OVERHEAD_STEP = 128;
/** Python's memory is sampled, so its true peak is somewhat higher. */
const PYTHON_MARGIN = 1.1;

/** YARN kills at the first sample over the limit, so the real need is unknown. */
export function raisedOverhead(overhead: number): number {
  return roundUp(Math.max(2 * overhead, overhead + GIB), OVERHEAD_STEP);
}

/** The overhead that would hold the JVM's own and Python's, if that was measured. */
export function overheadForPython(
  { executors, executor }: IMeasuredRun,
  heap = executor.heap
): number | undefined {
  if (executors.every(each => each.peakPython === undefined)) {
    return undefined;
  }
  const peak = most(executors, each => each.peakPython);
  const beyondItsOwn = Math.max(0, peak * PYTHON_MARGIN - executor.python);
  return roundUp(usualOverhead(heap) + beyondItsOwn, OVERHEAD_STEP);
}

/** No size is offered: a JVM reserves addresses that it never uses, the more the larger it is. */
export function virtualMemoryKill(who: string): IObservation {
  const setting = 'yarn.nodemanager.vmem-check-enabled';
  const message = trans.__(
    "YARN's check of virtual memory killed %1, though no real memory ran out. Ask the administrator to turn it off (%2), or to raise yarn.nodemanager.vmem-pmem-ratio.",
    who,
    setting
  );
  return { code: 'container-killed', severity: 'error', message, setting };
}
