import { flagOf, numberOf } from '../../common/properties';
import { formatSparkSize } from '../../common/units';
import { LEGACY_OVERHEAD, OVERHEAD } from '../../sizing/policy/cell-body';
import { MAX_HEAP } from '../../sizing/policy/profiles';
import type { IChoices } from '../../sizing/request';
import { isLowOverhead, usualOverhead } from '../../sizing/spark/containers';
import { DYNAMIC } from '../../sizing/spark/dynamic-allocation';
import { mergeBodies, without } from '../../sizing/spark/livy-body';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import type { IChange, IMeasuredRun } from './observation';
import type { IRun } from './run';

/** Choices with a size and a count, as a review always gives. */
export interface INextChoices extends IChoices {
  readonly executorMemory: number;
  readonly executorCores: number;
}

/**
 * Combine the changes into choices. Where more heap per core is wanted, later
 * ones reach it with fewer cores, for when the larger heap does not fit.
 */
export function nextChoices(
  run: IMeasuredRun,
  changes: readonly IChange[]
): INextChoices[] {
  const most = (name: Exclude<keyof IChange, 'speculation'>) =>
    Math.max(0, ...changes.map(change => change[name] ?? 0)) || undefined;
  const overhead = most('overhead');
  const driverOverhead = most('driverOverhead');
  const partitions = most('partitions');
  const conf: Record<string, string> = {};
  if (overhead) {
    conf[OVERHEAD] = formatSparkSize(overhead);
  }
  if (driverOverhead) {
    conf['spark.driver.memoryOverhead'] = formatSparkSize(driverOverhead);
  }
  if (partitions) {
    conf['spark.default.parallelism'] = String(partitions);
    // Adaptive execution merges partitions, so the setting may be higher already.
    const shuffle = 'spark.sql.shuffle.partitions';
    if (partitions > (numberOf(run.settings, shuffle) ?? 200)) {
      conf[shuffle] = String(partitions);
    }
  }
  if (changes.some(change => change.speculation)) {
    conf['spark.speculation'] = 'true';
  }
  const wanted = flagOf(run.settings, DYNAMIC.enabled)
    ? numberOf(run.settings, DYNAMIC.max)
    : Math.max(run.asked, 1);
  const smallerHeap = most('smallerHeap');
  const driverMemory = most('driverMemory');
  const shared: IChoices = {
    maxExecutors: most('maxExecutors') ?? (smallerHeap ? undefined : wanted),
    ...(driverMemory && { driverMemory }),
    ...(Object.keys(conf).length > 0 && { conf })
  };

  const { heap, cores } = run.executor;
  const factor = most('heapPerCore');
  if (!factor) {
    return [
      { ...shared, executorMemory: smallerHeap ?? heap, executorCores: cores }
    ];
  }
  const sizes: INextChoices[] = [];
  for (let fewer = cores; fewer >= 1; fewer--) {
    const needed = Math.ceil((heap / cores) * factor * fewer);
    if (needed <= MAX_HEAP || fewer === 1) {
      const executorMemory = Math.min(needed, MAX_HEAP);
      sizes.push({ ...shared, executorMemory, executorCores: fewer });
    }
  }
  return sizes;
}

/** The part of a run's settings that a new cell must repeat to run alike. */
export function bodyOfRun({ settings }: IRun): ISessionBody {
  const { 'spark.driver.memory': driverMemory, 'spark.yarn.queue': queue } =
    settings;
  const conf = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ||
    /^spark\.(executor\.(memory|cores|instances)|driver\.memory|yarn\.queue|master|submit\.deployMode)$/.test(
      key
    )
      ? []
      : [[key, value] as const]
  );
  return {
    ...(driverMemory && { driverMemory }),
    ...(queue && { queue }),
    conf: Object.fromEntries(conf)
  };
}

/** The next body where there is no cluster to fit it to. */
export function uncheckedBody(
  run: IMeasuredRun,
  choices: INextChoices,
  kept: ISessionBody
): ISessionBody {
  const { executorMemory, executorCores, driverMemory, maxExecutors } = choices;
  const { heap, overhead } = run.executor;
  // What ran is the only sign of how much room there is.
  const freed = Math.max(1, heap / executorMemory);
  const room = Math.max(1, Math.floor(run.granted * freed));
  const isPinned = OVERHEAD in run.settings || LEGACY_OVERHEAD in run.settings;
  const body = mergeBodies(kept, {
    ...(driverMemory && { driverMemory: formatSparkSize(driverMemory) }),
    conf: {
      ...(isPinned &&
        isLowOverhead(overhead, executorMemory) && {
          [OVERHEAD]: formatSparkSize(usualOverhead(executorMemory))
        }),
      ...choices.conf
    }
  });
  const sizes = {
    executorMemory: formatSparkSize(executorMemory),
    executorCores,
    numExecutors: Math.min(maxExecutors ?? room, room)
  };
  const isEmpty = Object.keys(body.conf ?? {}).length === 0;
  return {
    ...sizes,
    ...without(body, [...Object.keys(sizes), ...(isEmpty ? ['conf'] : [])])
  };
}
