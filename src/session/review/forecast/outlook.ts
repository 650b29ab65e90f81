import { trans } from '../../../common/translation';
import { formatPercent } from '../../../common/units';
import type { IMeasuredRun } from '../observation';
import { THRESHOLDS } from '../thresholds';
import { Forecast } from './forecast';
import type { IForecastPoint } from './forecast';

/** Further than this many times the count that ran, a replay says little. */
const FURTHEST = 8;

/** The forecast as it is shown. */
export interface IOutlook {
  /** Empty where the forecast is withheld. */
  readonly forecast: readonly IForecastPoint[];
  /** What it comes to, or why there is none, in one sentence. */
  readonly forecastSummary: string;
  /** By what part the model misses the run itself. */
  readonly forecastError?: number;
  /** The count from which more would not help, if the curve gets there. */
  readonly enoughExecutors?: number;
  /** The most of the size that ran that YARN would grant, given a cluster. */
  readonly mostExecutors?: number;
}

/** A forecast that can be trusted, or else the reason why there is none. */
export function forecastOf(
  run: IMeasuredRun,
  hasDied: boolean
): Forecast | string {
  const hasFailed = run.heavyStages.some(stage => stage.failureReason);
  if (run.isLocal || run.granted === 0) {
    return trans.__('There is no forecast for a run without executors.');
  }
  if (run.isPartial) {
    return trans.__('There is no forecast from a partial record.');
  }
  if (hasDied || hasFailed) {
    return trans.__('There is no forecast for work that failed.');
  }
  if (run.taskTime < THRESHOLDS.shortestRun) {
    return trans.__('There is no forecast for so short a run.');
  }
  const forecast = new Forecast(run);
  if (!Number.isFinite(forecast.error)) {
    return trans.__('There is no forecast: this run cannot be replayed.');
  }
  return forecast.error <= THRESHOLDS.forecastError
    ? forecast
    : trans.__(
        'There is no forecast: a replay of the tasks misses this very run by %1, so something else sets its pace.',
        formatPercent(forecast.error)
      );
}

export function outlookOf(
  { granted }: IMeasuredRun,
  forecast: Forecast,
  most?: number
): IOutlook {
  const { enough } = forecast;
  const isInSight = enough <= Math.max(FURTHEST * granted, most ?? 0);
  const marked = [...(isInSight ? [enough] : []), ...(most ? [most] : [])];
  const reach = most ?? (isInSight ? enough : 2 * granted);
  const count = Math.min(enough, Math.max(reach, granted));
  return {
    forecast: forecast.points(marked),
    forecastSummary: summarize(forecast, granted, count, most !== undefined),
    forecastError: Number(forecast.error.toFixed(3)),
    ...(isInSight && { enoughExecutors: enough }),
    mostExecutors: most
  };
}

function summarize(
  forecast: Forecast,
  ran: number,
  count: number,
  isLimited: boolean
): string {
  const times = [count, ran].map(n => formatDuration(forecast.secondsAt(n)));
  if (forecast.enough <= ran) {
    return trans.__(
      'It takes about %1; more executors would not help.',
      times[1]
    );
  }
  if (count === ran) {
    return trans.__('More executors would help, but YARN would grant no more.');
  }
  if (count === forecast.enough) {
    return trans.__(
      '%1 executors would take about %2 instead of %3; more would not help.',
      count,
      ...times
    );
  }
  return isLimited
    ? trans.__(
        '%1 executors, the most that YARN would grant, would take about %2 instead of %3.',
        count,
        ...times
      )
    : trans.__(
        '%1 executors would take about %2 instead of %3; more would help further.',
        count,
        ...times
      );
}

/** What the forecast rests on, and what it leaves out. */
export function forecastCaveat(error: number): string {
  return trans.__(
    "A replay of the run's tasks, which misses the run itself by %1. It leaves out data locality, shared disks and cached data.",
    formatPercent(error)
  );
}

export function formatDuration(seconds: number): string {
  const rounded = (amount: number) =>
    Number(amount.toFixed(amount < 10 ? 1 : 0));
  if (seconds < 180) {
    return trans.__('%1 s', rounded(seconds));
  }
  return seconds < 7200
    ? trans.__('%1 min', rounded(seconds / 60))
    : trans.__('%1 h', rounded(seconds / 3600));
}
