import { trans } from '../../common/translation';
import { formatSize } from '../../common/units';
import type { Assumption } from '../facts';
import type { IFinding } from '../finding';
import { knownUser, ownHoldings } from '../yarn/occupancy';
import type { Session } from '../yarn/session';

/** Settings whose effect depends on the Spark version. */
const VERSIONED = [
  'spark.memory.offHeap.enabled',
  'spark.executor.memoryOverheadFactor',
  'spark.driver.memoryOverheadFactor',
  'spark.executor.minMemoryOverhead',
  'spark.driver.minMemoryOverhead'
];

/** Each assumed value that may move the answer. */
export function assumptions(session: Session): IFinding[] {
  const { facts, spark, executorLabel } = session;
  const findings = facts.assumed
    .filter(name => name !== 'spark-version' || spark.spelling(...VERSIONED))
    .map(name => assumed(name, wording(name, session)));
  const heaviest = knownUser(session)
    ? undefined
    : ownHoldings(session, executorLabel);
  if (heaviest?.used.memory) {
    const message = trans.__(
      'Assumed for what is free now: the session runs as %1, who holds most of this queue.',
      heaviest.name
    );
    findings.push(assumed('user', message));
  }
  return findings;
}

function assumed(name: string, message: string): IFinding {
  return { code: `assumed-${name}`, severity: 'info', message };
}

function wording(name: Assumption, session: Session): string {
  const { queue, caps, facts } = session;
  switch (name) {
    case 'spark-defaults':
      return trans.__(
        "Assumed: Spark's own defaults for the driver and for overhead, in cluster mode. The cluster's Spark settings could not be read."
      );
    case 'spark-version':
      return trans.__(
        'Assumed: the newest Spark. Older ones ignore off-heap memory and overhead factors when they size a container.'
      );
    case 'deploy-mode':
      return trans.__(
        'Assumed: cluster mode, in which the driver takes a container (livy.spark.deploy-mode).'
      );
    case 'minimum-allocation':
      return trans.__(
        'Assumed: YARN rounds containers up to %1 (yarn.scheduler.minimum-allocation-mb).',
        formatSize(queue.step.memory)
      );
    case 'maximum-allocation':
      return trans.__(
        'Assumed: a container may be as large as a node, %1 (yarn.scheduler.maximum-allocation-mb).',
        formatSize(caps.memory.value)
      );
    case 'calculator':
      return queue.enforcesCores
        ? trans.__('Assumed: YARN enforces cores (resource-calculator).')
        : trans.__(
            'Assumed: YARN schedules by memory alone (resource-calculator).'
          );
    case 'queues':
      return trans.__(
        'Assumed: one queue with the whole cluster. The real queues could not be read.'
      );
    case 'node-size':
      return trans.__(
        "Assumed: some nodes' YARN memory or cores. Compare them with yarn.nodemanager.resource.memory-mb and cpu-vcores."
      );
    case 'services':
      return trans._n(
        'Assumed: %1 Thrift server holds %2.',
        'Assumed: %1 Thrift servers hold %2 between them.',
        facts.services.length,
        formatSize(facts.services.reduce((all, each) => all + each.memory, 0))
      );
  }
}
