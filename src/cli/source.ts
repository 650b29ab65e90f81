import type { ISessionRef } from '../cluster/apps';
import type { ClusterReader } from '../cluster/reader';
import { InputError } from '../common/input-error';
import type { IClusterFacts } from '../sizing/facts';
import type { IFinding } from '../sizing/finding';
import { readClusterFiles } from './cluster/from-files';
import { UnreadableCluster } from './exit';
import type { ISourceOptions } from './flags';
import { printNote } from './output';
import { readSparkmagicConfig } from './sparkmagic-config';
import type { ISparkmagicConfig } from './sparkmagic-config';

export interface ILoadedCluster {
  readonly facts: IClusterFacts;
  /** What could not be read. */
  readonly findings: readonly IFinding[];
}

export function namesSource({
  cluster,
  url,
  ambari,
  yarn,
  livy
}: ISourceOptions): boolean {
  return [cluster, url, ambari, yarn, livy].some(each => each !== undefined);
}

/** sparkmagic's settings. A broken file stops only a command that needs its endpoint. */
export async function loadConfig(
  isNeeded: boolean
): Promise<ISparkmagicConfig> {
  try {
    return await readSparkmagicConfig();
  } catch (error) {
    if (isNeeded || !(error instanceof InputError)) {
      throw error;
    }
    printNote(`${error.message} Its session_configs are left out.`);
    return { endpoint: () => undefined };
  }
}

export async function loadCluster(
  options: ISourceOptions,
  config: ISparkmagicConfig
): Promise<ILoadedCluster> {
  const { cluster, runAs } = options;
  if (cluster !== undefined) {
    const facts = await readClusterFiles(cluster, options);
    return { facts: { ...facts, user: runAs ?? facts.user }, findings: [] };
  }
  // The HTTP stack takes longer to load than a described cluster takes to plan.
  const { connect } = await import('./cluster/connect');
  return readCluster(await connect(options, config), undefined, options);
}

export async function readCluster(
  reader: ClusterReader,
  replaced?: ISessionRef,
  { runAs, sparkService }: ISourceOptions = {}
): Promise<ILoadedCluster> {
  const { facts, faults, findings, sessions } = await reader.read(replaced, {
    runAs,
    spark: sparkService
  });
  if (facts) {
    return { facts, findings };
  }
  const advice = sessions
    ? [
        'Livy answers, but it cannot tell the size of the cluster. Add --yarn or --ambari, or describe the cluster with --cluster.'
      ]
    : [];
  throw new UnreadableCluster(...faults.map(fault => fault.message), ...advice);
}
