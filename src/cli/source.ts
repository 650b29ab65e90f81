import type { ISessionRef } from '../cluster/apps';
import { readDescription } from '../cluster/description/read';
import type { ClusterReader } from '../cluster/reader';
import { InputError } from '../common/input-error';
import type { IClusterFacts } from '../sizing/facts';
import type { IFinding } from '../sizing/finding';
import { UnreadableCluster } from './exit';
import { withFile } from './files';
import { printNote } from './output';
import { readSparkmagicConfig } from './sparkmagic-config';
import type { ISparkmagicConfig, Kernel } from './sparkmagic-config';

/** The flags that say where the cluster is. */
export interface ISourceOptions {
  readonly cluster?: string;
  readonly url?: string;
  readonly ambari?: string;
  readonly yarn?: string;
  readonly livy?: string;
  readonly user?: string;
  readonly ambariCluster?: string;
  readonly kernel?: Kernel;
  readonly header?: Record<string, string>;
  readonly caBundle?: string;
  readonly insecure?: boolean;
  readonly timeout?: number;
}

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
  if (options.cluster !== undefined) {
    return {
      facts: await withFile(options.cluster, readDescription),
      findings: []
    };
  }
  // The HTTP stack takes longer to load than a described cluster takes to plan.
  const { connect } = await import('./connect');
  return readCluster(await connect(options, config));
}

export async function readCluster(
  reader: ClusterReader,
  replaced?: ISessionRef
): Promise<ILoadedCluster> {
  const { facts, faults, findings, sessions } = await reader.read(replaced);
  if (facts) {
    return { facts, findings };
  }
  const advice = sessions
    ? [
        'Livy answers, but it cannot tell the size of the cluster. Add --yarn or --ambari, or describe the cluster with --cluster.'
      ]
    : [];
  throw new UnreadableCluster(
    [...faults.map(fault => fault.message), ...advice].join('\n')
  );
}
