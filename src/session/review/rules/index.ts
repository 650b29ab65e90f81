import { trans } from '../../../common/translation';
import { worstFirst } from '../../../sizing/finding';
import type { Forecast } from '../forecast/forecast';
import type { IMeasuredRun, IObservation } from '../observation';
import { THRESHOLDS } from '../thresholds';
import { garbageCollection, oversized, spill } from './heap';
import { skew } from './skew';
import { idle, shortfall } from './slots';

/** All that a run shows, with its failures first. */
export function observe(
  run: IMeasuredRun,
  failures: readonly IObservation[],
  forecast?: Forecast
): IObservation[] {
  const isLongEnough = run.taskTime >= THRESHOLDS.shortestRun;
  const hadTimeToFill =
    isLongEnough || run.duration >= THRESHOLDS.registrationWait;
  const hasDied = failures.some(each => each.executor ?? each.change);
  // Executors that keep dying never all run at once, which is no shortfall.
  const wasDecimated = hasDied && run.executors.length >= run.asked;
  // The stages that are left of a partial record need not be the ones that matter.
  const isTelling = isLongEnough && !run.isPartial;
  const pressure = [
    ...garbageCollection(run),
    ...(isTelling ? spill(run) : [])
  ];
  const skewed = isTelling && !hasDied ? skew(run) : [];
  // Nothing is taken from a run that failed, or whose work is about to change.
  const mayShrink = isTelling && failures.length + pressure.length === 0;
  const findings = [
    ...(hadTimeToFill && !wasDecimated ? shortfall(run) : []),
    ...(run.isPartial ? [partialRecord(run)] : []),
    ...pressure,
    ...skewed,
    ...(isTelling && !hasDied && skewed.length === 0
      ? idle(run, mayShrink ? forecast : undefined)
      : []),
    ...(mayShrink ? oversized(run) : [])
  ];
  return failures.length + findings.length > 0
    ? [...failures, ...worstFirst(findings)]
    : [nothingToChange(isLongEnough)];
}

function partialRecord({ stages }: IMeasuredRun): IObservation {
  const message = stages.some(stage => stage.end === undefined)
    ? trans.__(
        'The record is partial, since a stage has not ended. Nothing is taken from the cell: review it again afterwards.'
      )
    : trans.__(
        'The record is partial: Spark has dropped stages, so nothing is taken from the cell. It keeps more with a higher spark.ui.retainedStages.'
      );
  return { code: 'partial-record', severity: 'info', message };
}

function nothingToChange(isLongEnough: boolean): IObservation {
  if (isLongEnough) {
    const message = trans.__(
      'This run looks healthy: nothing in it calls for another size.'
    );
    return { code: 'healthy', severity: 'info', message };
  }
  const message = trans.__(
    'This run is too short to judge: its tasks took under %1 s in all.',
    THRESHOLDS.shortestRun / 1000
  );
  return { code: 'too-short', severity: 'info', message };
}
