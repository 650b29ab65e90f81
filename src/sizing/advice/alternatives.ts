import { largestPassing } from '../../common/bisect';
import { trans } from '../../common/translation';
import { formatSize, formatSparkSize } from '../../common/units';
import type { IFinding, IFix } from '../finding';
import { MAX_HEAP, SMALLEST_HEAP, largestHeapFor } from '../policy/profiles';
import { sizeRequest } from '../policy/size-and-count';
import type { ISizing } from '../policy/size-and-count';
import type { IChoices } from '../request';
import { isClientMode } from '../spark/containers';
import { slotsIn } from '../yarn/packing';
import { placementRefusals } from '../yarn/refusals';
import { queueNames } from '../yarn/schedulers';
import { Session } from '../yarn/session';
import { coresFix, driverFix, heapFix, queueFix, workloadFix } from './fixes';
import { explainCount } from './limit-in-words';

/** A heap this close to the user's still counts as the size they meant. */
const NEAR = 0.85;

/** A slightly smaller heap that wins executors, or else the need for nodes. */
export function nearMiss(sizing: ISizing): IFinding[] {
  const { request, share, session, executor, count, fitted } = sizing;
  if (count !== fitted.count || request.method === 'guide') {
    return [];
  }
  const { heap, cores } = executor;
  const lowest = Math.max(Math.ceil(heap * NEAR), SMALLEST_HEAP);
  const smaller = request.executorMemory
    ? largestHeapFor(share, cores, count + 1, lowest, heap)
    : 0;
  if (smaller < lowest) {
    return share.apps === 1 ? moreNodes(sizing) : [];
  }
  const { granted } = session.executor(smaller, cores);
  const { enforcesCores } = session.queue;
  const oneMoreOnEach = session.executorNodes.every(
    node =>
      slotsIn(node, granted, enforcesCores) ===
      slotsIn(node, executor.granted, enforcesCores) + 1
  );
  const figures = [
    formatSize(smaller),
    formatSize(heap),
    share.of(smaller, cores).count,
    count
  ];
  return [
    {
      code: 'near-miss',
      severity: 'info',
      setting: 'spark.executor.memory',
      message: oneMoreOnEach
        ? trans.__(
            '%1 instead of %2 fits one more executor on each node: %3 for this app, not %4.',
            ...figures
          )
        : trans.__('%1 instead of %2 gives %3 executors, not %4.', ...figures),
      fix: heapFix(smaller)
    }
  ];
}

/** The smaller driver, or larger executor, that frees what the last driver costs. */
export function driverCost(sizing: ISizing): IFinding[] {
  if (sizing.limitedBy !== 'driver-room') {
    return [];
  }
  const { session, executor, count, share } = sizing;
  const findings: IFinding[] = [];
  const driverMemory = driverHeapWithin(session, executor.granted.memory);
  const withSmallerDriver = driverMemory && resized(sizing, { driverMemory });
  if (driverMemory && withSmallerDriver && withSmallerDriver.count > count) {
    findings.push({
      code: 'large-driver',
      severity: 'warning',
      setting: 'spark.driver.memory',
      message: trans.__(
        'Room must be left for a driver that is larger than an executor. With a %1 driver (driverMemory), each app gets %2 executors, not %3.',
        formatSize(driverMemory),
        withSmallerDriver.count,
        count
      ),
      fix: driverFix(driverMemory)
    });
  }
  const heap = Math.min(
    session.heapWithin(session.master.granted.memory),
    MAX_HEAP
  );
  const larger = share.of(heap, executor.cores).count;
  if (heap > executor.heap && larger * heap > count * executor.heap) {
    findings.push({
      code: 'small-executor',
      severity: 'info',
      setting: 'spark.executor.memory',
      message: trans.__(
        'Executors as large as the driver need no room kept for it: %1 of %2 give %3 of heap, not %4.',
        larger,
        formatSize(heap),
        formatSize(larger * heap),
        formatSize(count * executor.heap)
      ),
      fix: heapFix(heap)
    });
  }
  return findings;
}

/** The limit that leaves no executor, with the nearest request that gets one. */
export function nothingFits(sizing: ISizing): IFinding[] {
  if (sizing.limitedBy === 'refused') {
    const fix = otherQueue(sizing);
    return placementRefusals(sizing.session).map(finding => ({
      ...finding,
      ...(fix && { fix })
    }));
  }
  const fix = nearestFit(sizing);
  return [
    {
      code: 'nothing-fits',
      severity: 'error',
      setting: sizing.ceiling?.setting,
      message: `${trans.__('No executor fits.')} ${explainCount(sizing)}`,
      ...(fix && { fix })
    },
    ...moreNodes(sizing)
  ];
}

function moreNodes({
  limitedBy,
  session,
  executor,
  count
}: ISizing): IFinding[] {
  const outgrowsNodes = [executor, session.master].some(ask =>
    session.executorNodes.every(
      node => ask.total > node.memory || ask.cores > node.vcores
    )
  );
  if (outgrowsNodes) {
    const message = trans.__(
      'To run containers of this size, only larger nodes would help.'
    );
    return [{ code: 'larger-nodes', severity: 'info', message }];
  }
  if (!['node-memory', 'node-cores', 'cpu'].includes(limitedBy)) {
    return [];
  }
  const message =
    count > 0
      ? trans.__(
          'The nodes are full. For more executors of this size, only more or larger nodes would help.'
        )
      : trans.__(
          'To keep this size and this many apps, only more or larger nodes would help.'
        );
  return [{ code: 'more-nodes', severity: 'info', message }];
}

/** Changes in the order of how little they take from what the user asked for. */
function nearestFit(sizing: ISizing): IFix | undefined {
  const { share, session, executor } = sizing;
  const { heap, cores } = executor;
  const fits = (choices: IChoices) => resized(sizing, choices).count > 0;
  const smaller = largestHeapFor(share, cores, 1, SMALLEST_HEAP, heap);
  const fewerCores = largestPassing(
    session.taskCores,
    Math.min(cores, session.caps.vcores.value),
    each => share.of(heap, each).count > 0
  );
  const driverMemory = isClientMode(session.spark)
    ? 0
    : largestPassing(SMALLEST_HEAP, session.master.heap, each =>
        fits({ driverMemory: each })
      );
  const apps = largestPassing(1, share.apps, each => fits({ apps: each }));
  const byWorkload = workloadFix();
  const fixes = [
    smaller >= Math.max(heap / 2, SMALLEST_HEAP) && heapFix(smaller),
    fewerCores >= session.taskCores && coresFix(fewerCores),
    driverMemory >= session.master.heap / 2 &&
      driverMemory >= SMALLEST_HEAP &&
      driverFix(driverMemory),
    apps > 0 && {
      label: trans._n('Plan for %1 app', 'Plan for %1 apps', apps),
      choices: { apps }
    },
    smaller >= SMALLEST_HEAP && heapFix(smaller),
    driverMemory >= SMALLEST_HEAP && driverFix(driverMemory),
    byWorkload,
    {
      label: trans.__('Use the smallest driver and choose the rest for me'),
      choices: {
        ...byWorkload.choices,
        apps: undefined,
        driverMemory: SMALLEST_HEAP
      }
    }
  ];
  return fixes.find((fix): fix is IFix => fix !== false && fits(fix.choices));
}

function otherQueue(sizing: ISizing): IFix | undefined {
  const queue = queueNames(sizing.session.facts).find(
    name => name !== 'thriftsvr' && resized(sizing, { queue: name }).count > 0
  );
  return queue === undefined ? undefined : queueFix(queue);
}

/** The same request with some choices changed, and its app count held. */
function resized({ session, request, share }: ISizing, choices: IChoices) {
  return sizeRequest(session.facts, {
    ...request,
    apps: share.apps,
    ...choices
  });
}

/** The largest driver heap whose container is no more than `container`. */
function driverHeapWithin(
  session: Session,
  container: number
): number | undefined {
  const { facts, body, master, spark } = session;
  const heap = largestPassing(SMALLEST_HEAP, master.heap, each => {
    const smaller = { ...body, driverMemory: formatSparkSize(each) };
    return new Session(facts, smaller).master.granted.memory <= container;
  });
  return heap >= SMALLEST_HEAP && !isClientMode(spark) ? heap : undefined;
}
