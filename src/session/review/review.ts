import type { Properties } from '../../common/properties';
import type { IClusterFacts } from '../../sizing/facts';
import { isError } from '../../sizing/finding';
import type { IRequest } from '../../sizing/request';
import { forecastOf, outlookOf } from './forecast/outlook';
import type { IOutlook } from './forecast/outlook';
import { describeLoss } from './losses';
import { nextCell } from './next-cell';
import type { INextCell } from './next-cell';
import { keptBody, nextSizes } from './next-request';
import { measure } from './observation';
import { Room } from './room';
import { observe } from './rules';
import { failures } from './rules/failures';
import type { IRun } from './run';

/** One row of a review's table of executors. */
export interface IExecutorRow {
  readonly id: string;
  readonly cores: number;
  readonly peakHeapMiB?: number;
  readonly gcShare: number;
  readonly tasks: number;
  readonly lostBecause?: string;
}

/** What a run showed, and what to try next. */
export interface IReview extends INextCell, IOutlook {
  readonly askedExecutors: number;
  readonly grantedExecutors: number;
  readonly executors: readonly IExecutorRow[];
  readonly settings: Properties;
}

/**
 * Judge a run, and size the next one.
 *
 * @param asked - What stays as it is: the app count and the kept settings.
 * @param executors - A count that the user chose from the forecast.
 */
export function review(
  recorded: IRun,
  facts?: IClusterFacts,
  asked: IRequest = {},
  executors?: number
): IReview {
  const run = measure(recorded);
  const request = { ...asked, kept: keptBody(run, asked.kept, facts) };
  const failed = failures(run);
  const hasDied = failed.some(each => isError(each) && each.executor);
  const model = forecastOf(run, hasDied);
  const forecast = typeof model === 'string' ? undefined : model;
  const findings = observe(run, failed, forecast);
  const [sizeThatRan] = nextSizes(run, []);
  const most = () => facts && new Room(run, facts, request, sizeThatRan).most;
  return {
    ...nextCell({ run, findings, forecast, facts, request, executors }),
    ...(typeof model === 'string'
      ? { forecast: [], forecastSummary: model }
      : outlookOf(run, model, most() || undefined)),
    askedExecutors: run.asked,
    grantedExecutors: run.granted,
    executors: run.executors.map(executor => ({
      id: executor.id,
      cores: executor.cores,
      peakHeapMiB: executor.peakHeap && Math.round(executor.peakHeap),
      gcShare: executor.taskTime && executor.gcTime / executor.taskTime,
      tasks: executor.tasks,
      lostBecause: executor.removeReason && describeLoss(executor.removeReason)
    })),
    settings: run.settings
  };
}
