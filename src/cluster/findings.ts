import { trans } from '../common/translation';
import type { IClusterFacts } from '../sizing/facts';
import type { IFinding } from '../sizing/finding';
import { isService, isThriftServer } from './apps';
import type { ISources } from './assemble';
import type { ClusterFault } from './faults';

/** What a fault leaves unknown. With no facts at all, it is an error. */
export function faultFinding(
  fault: ClusterFault,
  facts: IClusterFacts | undefined
): IFinding {
  const code = `${fault.service}-${fault.kind}`;
  if (!facts) {
    return { code, severity: 'error', message: fault.message };
  }
  const gap =
    fault.service === 'ambari'
      ? trans.__("The cluster's Spark defaults are unknown.")
      : fault.service === 'livy'
        ? trans.__("Livy's sessions are unknown.")
        : facts.usage
          ? trans.__("YARN's running apps are unknown.")
          : trans.__('What is free now is unknown.');
  return warning(code, `${gap} ${fault.message}`);
}

/** What is doubtful in the sources that did answer. */
export function doubtFindings(sources: ISources): IFinding[] {
  return [
    staleSettings(sources),
    unknownLabels(sources),
    unknownMembers(sources),
    ...unknownHosts(sources),
    unknownSpark(sources),
    busyThriftServer(sources)
  ].filter(finding => !!finding);
}

function warning(code: string, message: string): IFinding {
  return { code, severity: 'warning', message };
}

function staleSettings({ ambari, yarn }: ISources): IFinding | undefined {
  if (!ambari?.staleHosts) {
    return undefined;
  }
  const summary = trans._n(
    'Ambari has saved settings that %1 NodeManager is not running yet.',
    'Ambari has saved settings that %1 NodeManagers are not running yet.',
    ambari.staleHosts
  );
  const effect = yarn
    ? trans.__("The plan uses YARN's live figures.")
    : trans.__('The plan uses the saved ones, so it holds after a restart.');
  return {
    code: 'stale-settings',
    severity: yarn ? 'info' : 'warning',
    message: `${summary} ${effect}`
  };
}

function unknownLabels({ ambari, yarn }: ISources) {
  return (
    ambari?.usesLabels &&
    !yarn &&
    warning(
      'labels-unknown',
      trans.__(
        'Node labels are enabled, but only YARN knows which nodes have them. All nodes are counted as unlabelled.'
      )
    )
  );
}

function unknownMembers({ ambari }: ISources) {
  return (
    ambari?.membersAssumed &&
    warning(
      'config-groups-unknown',
      trans.__(
        "The count may be wrong: Ambari's config groups could not be read, so hosts that joined one lately count with the default settings."
      )
    )
  );
}

function unknownHosts({ ambari, yarn }: ISources) {
  const hosts = ambari?.assumedHosts;
  return [
    ['ResourceManager', !yarn?.conf && hosts?.yarn] as const,
    ['Livy', hosts?.livy] as const
  ].map(
    ([server, host]) =>
      host &&
      warning(
        'config-group-assumed',
        trans.__(
          'The count may be wrong: the settings of %1 differ from host to host. The plan uses those of %2, from its config group.',
          server,
          host
        )
      )
  );
}

function unknownSpark({ ambari }: ISources) {
  return (
    ambari?.sparkAssumed &&
    warning(
      'spark-assumed',
      trans.__(
        "The plan is for %1. Ambari has %2: if your Livy runs another, choose it in the cell's options (--spark-service).",
        ambari.sparks[0],
        ambari.sparks.join(', ')
      )
    )
  );
}

function busyThriftServer({ ambari, yarn, livy = [] }: ISources) {
  return (
    !ambari &&
    yarn?.apps?.some(
      app =>
        app.runningContainers > 1 && isThriftServer(app) && isService(app, livy)
    ) &&
    warning(
      'thrift-minimum-unknown',
      trans.__(
        'The job gets fewer executors if the Thrift server keeps those that it holds now. Only Ambari shows its minimum (spark.dynamicAllocation.minExecutors).'
      )
    )
  );
}
