import { trans } from '../../common/translation';
import { formatPercent } from '../../common/units';
import type { IClusterFacts } from '../../sizing/facts';
import { isError } from '../../sizing/finding';
import type { IRequest } from '../../sizing/request';
import { executorRule } from '../../sizing/spark/containers';
import { allocationOf } from '../../sizing/spark/dynamic-allocation';
import { mergeBodies } from '../../sizing/spark/livy-body';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { SparkSettings } from '../../sizing/spark/settings';
import type { Forecast } from './forecast/forecast';
import { nextSizes, uncheckedBody } from './next-request';
import type { INextChoices } from './next-request';
import { slotsOf } from './observation';
import type { IMeasuredRun, IObservation } from './observation';
import { Room } from './room';
import { THRESHOLDS } from './thresholds';

/** What the next cell is made from. */
export interface IGrounds {
  readonly run: IMeasuredRun;
  readonly findings: readonly IObservation[];
  readonly forecast?: Forecast;
  readonly facts?: IClusterFacts;
  readonly request: IRequest;
  /** The user's own choice from the forecast, of the size that ran. */
  readonly executors?: number;
}

export interface INextCell {
  readonly findings: readonly IObservation[];
  /** The body to try next. */
  readonly config: ISessionBody;
  /** Whether `config` was fitted to the cluster. */
  readonly checked: boolean;
  /** The choices that give `config`. */
  readonly choices: INextChoices;
}

/** Turn the findings into a cell that is no slower than the run, where one fits. */
export function nextCell(grounds: IGrounds): INextCell {
  const { run, findings, facts, request } = grounds;
  const sizes = nextSizes(
    run,
    findings.flatMap(finding => finding.change ?? [])
  );
  if (!facts) {
    return unchecked(grounds, sizes[0]);
  }
  const tried = sizes.map(size => {
    const room = new Room(run, facts, request, size);
    const { needed, welcome } = countsFor(grounds, size);
    const count = Math.max(
      Math.min(needed, room.most),
      Math.min(welcome, room.share)
    );
    const slots = count * slotsOf(size.executorCores, run.spark);
    return { size, needed, count, slots, ...room.planFor(count) };
  });
  const usable = tried.filter(each => each.plan.usable);
  const best =
    usable.find(each => each.count >= each.needed) ??
    usable.sort((a, b) => b.slots - a.slots).at(0);

  const isSlower =
    !best || (best.count < best.needed && isSlowerOn(grounds, best.slots));
  const asItWas =
    isSlower && findings.some(isOptionalHeap)
      ? nextCell({ ...grounds, findings: findings.map(withoutHeap) })
      : undefined;
  if (asItWas?.checked) {
    return asItWas;
  }
  if (!best) {
    const refusals = tried[0].plan.findings.filter(isError);
    return unchecked(
      { ...grounds, findings: [...findings, ...refusals] },
      sizes[0]
    );
  }
  return {
    findings: [
      ...findings,
      ...(best.count < best.needed ? [lessFits(grounds, best)] : [])
    ],
    config: best.plan.config,
    checked: true,
    choices: { ...best.size, ...best.choices }
  };
}

/** The count that keeps the run's pace, and the count that it could use. */
function countsFor(
  { run, findings, forecast, executors }: IGrounds,
  size: INextChoices
): { needed: number; welcome: number } {
  const atSize = (count: number) =>
    Math.ceil((count * run.slotsEach) / slotsOf(size.executorCores, run.spark));
  const cut =
    executors ??
    findings.find(each => each.change?.maxExecutors)?.change?.maxExecutors;
  if (cut) {
    return { needed: atSize(cut), welcome: 0 };
  }
  const { dynamic, most } = allocationOf(run.spark);
  const isShort = findings.some(each => each.code === 'shortfall');
  const had = Math.max(1, run.granted, isShort ? 0 : run.asked);
  const enough = forecast?.enough ?? 0;
  const useful = Math.min(affordable(run, size), enough);
  // A plan bounds dynamic allocation: where the run had no bound, by what it can use.
  const bound = most === Infinity ? enough : most;
  return {
    needed: atSize(had),
    welcome: atSize(Math.max(dynamic ? bound : run.asked, useful))
  };
}

/** How many executors of a new size take the memory that the run's did. */
function affordable(run: IMeasuredRun, size: INextChoices): number {
  const { executorMemory, executorCores, conf = {} } = size;
  if (
    executorMemory >= run.executor.heap ||
    executorCores < run.executor.cores
  ) {
    return 0;
  }
  const spark = new SparkSettings(
    { ...run.settings, ...conf },
    run.sparkVersion
  );
  const { total } = executorRule(spark, false)(executorMemory, executorCores);
  return Math.floor((run.granted * run.executor.total) / total);
}

function isSlowerOn({ run, forecast }: IGrounds, slots: number): boolean {
  const slowdown = forecast?.slowdown(slots) ?? run.slots / slots;
  return slowdown > 1 + THRESHOLDS.noticeable;
}

/** More heap that would only speed the run up, and is not worth its slots. */
function isOptionalHeap(finding: IObservation): boolean {
  return !!finding.change?.heapPerCore && !isError(finding);
}

function withoutHeap(finding: IObservation): IObservation {
  const remark = trans.__(
    'Here too few such executors would fit, so the size stays.'
  );
  return isOptionalHeap(finding)
    ? { ...finding, message: `${finding.message} ${remark}`, change: undefined }
    : finding;
}

function lessFits(
  grounds: IGrounds,
  { count, needed, slots }: { count: number; needed: number; slots: number }
): IObservation {
  const evidence = trans._n(
    'Only %1 of %2 executors fits this cluster.',
    'Only %1 of %2 executors fit this cluster.',
    count,
    needed
  );
  const slowdown = grounds.forecast?.slowdown(slots);
  const isSlower = isSlowerOn(grounds, slots);
  const effect = slowdown
    ? trans.__('Expect it to be %1 slower.', formatPercent(slowdown - 1))
    : trans.__('Expect it to be slower.');
  return {
    code: 'less-fits',
    severity: isSlower ? 'warning' : 'info',
    message: isSlower ? `${evidence} ${effect}` : evidence
  };
}

function unchecked(grounds: IGrounds, size: INextChoices): INextCell {
  const { run, findings, facts, request } = grounds;
  const message = facts
    ? trans.__('The next request does not fit this cluster as it stands.')
    : trans.__(
        'The next request is unchecked: with no cluster source, it was not fitted to YARN.'
      );
  const { needed, welcome } = countsFor(grounds, size);
  // What ran is the only sign of how much room there is.
  const maxExecutors = Math.max(
    needed,
    Math.min(welcome, affordable(run, size), grounds.forecast?.enough ?? 0)
  );
  const choices = { ...size, maxExecutors };
  const kept = mergeBodies(request.kept, { conf: { ...request.conf } });
  return {
    findings: [...findings, { code: 'unchecked', severity: 'info', message }],
    config: uncheckedBody(run, choices, kept),
    checked: false,
    choices
  };
}
