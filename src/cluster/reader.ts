import * as v from 'valibot';

import { trans } from '../common/translation';
import type { IClusterFacts } from '../sizing/facts';
import type { IFinding } from '../sizing/finding';
import { AmbariCluster } from './ambari/client';
import { ambariFacts } from './ambari/facts';
import type { IAmbariFacts } from './ambari/facts';
import type { ISessionRef } from './apps';
import { assembleFacts } from './assemble';
import { Client, orFault } from './client';
import type { IConnection } from './connection';
import { ClusterFault } from './faults';
import { readLivy } from './livy';
import type { LivyEntry } from './livy';
import { readYarn } from './yarn/read';
import type { IYarnReplies } from './yarn/read';

/** One look at a cluster. */
export interface IReading {
  /** Absent where neither Ambari nor YARN could be read. */
  readonly facts?: IClusterFacts;
  /** Absent where Livy could not be read. */
  readonly sessions?: readonly LivyEntry[];
  /** Where Ambari has several Spark services: those, and the one that was taken. */
  readonly sparks?: { readonly all: readonly string[]; readonly taken: string };
  /** One for each distinct cause. */
  readonly faults: readonly ClusterFault[];
  /** What is missing from the facts, or doubtful in them. */
  readonly findings: readonly IFinding[];
}

export interface IReadOptions {
  /** Who the session runs as on YARN, where the user has said. */
  readonly runAs?: string;
  /** One of a reading's `sparks`. */
  readonly spark?: string;
  /** Gets what has answered, once that allows a plan and the rest is slow. */
  readonly onPartial?: (reading: IReading) => void;
}

type Source = 'ambari' | 'yarn' | 'livy';

/** Reads a cluster from whichever of its sources answer. */
export class ClusterReader {
  constructor(readonly connection: IConnection) {}

  /** @param replaced - The session that running the cell would end. */
  async read(
    replaced?: ISessionRef,
    { runAs }: IReadOptions = {}
  ): Promise<IReading> {
    const blocker = await this._knock();
    const from = <T>(source: Source, work: (client: Client) => Promise<T>) =>
      this._fromAny(source, blocker, work);
    const results = await Promise.all([
      from('ambari', () => this._readAmbari()),
      from('yarn', client => readYarn(client, replaced?.appId)),
      from('livy', readLivy)
    ]);
    const [ambari, yarn, livy] = results.map(result =>
      result instanceof ClusterFault ? undefined : result
    ) as [IAmbariFacts?, IYarnReplies?, LivyEntry[]?];
    const { name, user: login } = this.connection;
    const facts = assembleFacts({
      name,
      login,
      ambari,
      yarn,
      livy,
      replaced,
      runAs
    });
    const all = [
      ...results.filter(result => result instanceof ClusterFault),
      ...(yarn?.faults ?? [])
    ];
    // With nothing read, one gateway's fault need not be told for each service.
    const faults = distinctBy(all, ({ kind, service, origin }) =>
      facts ? `${kind} ${service}` : `${kind} ${origin}`
    );
    const findings = [
      ...faults.map(fault => gapFinding(fault, facts)),
      ...(ambari ? savedSettingFindings(ambari, yarn !== undefined) : [])
    ];
    return { facts, sessions: livy, faults, findings };
  }

  /** Ambari's view of the cluster. Its name is looked up once. */
  async ambari(): Promise<AmbariCluster> {
    const { connection } = this;
    this._ambari ??= await AmbariCluster.find(
      this.clients('ambari')[0],
      connection.ambariCluster
    );
    return this._ambari;
  }

  /** A client for each of a source's addresses, the last to answer first. */
  clients(source: Source, signal?: AbortSignal): Client[] {
    const preferred = this._preferred.get(source);
    return [...this.connection.addresses[source]]
      .sort((a, b) => Number(b === preferred) - Number(a === preferred))
      .map(address => new Client(this.connection, source, address, signal));
  }

  /**
   * Send one request alone, so that a wrong password or a dead host costs one
   * attempt. Gives the fault if it rules out more than that request.
   */
  private async _knock(): Promise<ClusterFault | undefined> {
    const { ambari, livy } = this.connection.addresses;
    if (this._hasAnswered || ambari.length === 0) {
      return undefined;
    }
    // Behind Knox, Ambari may keep accounts of its own that Livy's login lacks.
    if (ambari[0].endsWith('/ambari') && livy.length > 0) {
      await this.clients('livy')[0].tryGet('/version', v.unknown());
      return undefined;
    }
    const result = await orFault(this.ambari());
    this._hasAnswered = !(result instanceof ClusterFault);
    return result instanceof ClusterFault ? result : undefined;
  }

  private async _fromAny<T>(
    source: Source,
    blocker: ClusterFault | undefined,
    work: (client: Client) => Promise<T>
  ): Promise<T | ClusterFault | undefined> {
    const faults: ClusterFault[] = [];
    for (const client of this.clients(source)) {
      const { origin } = new URL(client.address);
      const isBlocked =
        blocker?.service === source ||
        (blocker?.affectsHost && blocker.origin === origin);
      // A second path on a host that has just timed out would do the same.
      const earlier = faults.find(
        fault =>
          fault.origin === origin &&
          (fault.affectsHost || fault.kind === 'timeout')
      );
      const result =
        (isBlocked ? blocker : earlier) ?? (await orFault(work(client)));
      if (!(result instanceof ClusterFault)) {
        this._preferred.set(source, client.address);
        return result;
      }
      faults.push(result);
    }
    // A guessed address that is not there says least about what is wrong.
    return faults.find(fault => fault.kind !== 'not-found') ?? faults[0];
  }

  private async _readAmbari(): Promise<IAmbariFacts> {
    const cluster = await this.ambari();
    const [hosts, versions] = await Promise.all([
      cluster.hosts(),
      cluster.currentVersions()
    ]);
    const [livy] = this.connection.addresses.livy;
    return ambariFacts(
      cluster.name,
      hosts,
      versions,
      livy && new URL(livy).port
    );
  }

  private _ambari?: AmbariCluster;
  private _hasAnswered = false;
  private readonly _preferred = new Map<Source, string>();
}

function distinctBy<T>(items: T[], keyOf: (item: T) => string): T[] {
  const keys = items.map(keyOf);
  return items.filter((_, index) => keys.indexOf(keys[index]) === index);
}

function gapFinding(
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
  return { code, severity: 'warning', message: `${gap} ${fault.message}` };
}

function savedSettingFindings(
  ambari: IAmbariFacts,
  hasYarn: boolean
): IFinding[] {
  const findings: IFinding[] = [];
  if (ambari.staleHosts > 0) {
    const summary = trans._n(
      'Ambari has saved settings that %1 NodeManager is not running yet.',
      'Ambari has saved settings that %1 NodeManagers are not running yet.',
      ambari.staleHosts
    );
    const effect = hasYarn
      ? trans.__("The plan uses YARN's live figures.")
      : trans.__('The plan uses the saved ones, so it holds after a restart.');
    findings.push({
      code: 'stale-settings',
      severity: hasYarn ? 'info' : 'warning',
      message: `${summary} ${effect}`
    });
  }
  if (ambari.usesLabels && !hasYarn) {
    findings.push({
      code: 'labels-unknown',
      severity: 'warning',
      message: trans.__(
        'Node labels are enabled, but only YARN knows which nodes have them. All nodes are counted as unlabelled.'
      )
    });
  }
  return findings;
}
