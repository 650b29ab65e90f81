import type { Properties } from '../../common/properties';
import { maskEmbedded } from '../../common/secrets';
import type { IReports, IRun } from '../../session/review/run';
import { Client, fromAny, orFault } from '../client';
import { ClusterFault } from '../faults';
import { readLivy, readLivyLog } from '../livy';
import type { LivyEntry } from '../livy';
import type { ClusterReader } from '../reader';
import { proxyOf, yarnApiOf } from '../yarn/read';
import { OneApp } from '../yarn/replies';
import { SparkApplication } from './application';
import { readRun, settingsOf } from './read';
import type { Progress } from './read';
import { Environment } from './replies';

/** A run to look for: an application, a Livy session, or both. */
export interface IRunTarget {
  readonly appId?: string;
  readonly session?: Pick<LivyEntry, 'kind' | 'id' | 'state'>;
}

export interface IFindOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: Progress;
}

/** What could be found of a run. With no `run`, Spark has no record of it. */
export interface IFoundRun extends IReports {
  readonly run?: IRun;
  readonly fault?: ClusterFault;
}

/** Look for a run behind YARN's proxy, then on the History Server. */
export async function findRun(
  reader: ClusterReader,
  { appId, session }: IRunTarget,
  { signal, onProgress }: IFindOptions = {}
): Promise<IFoundRun> {
  const [report, { found, fault }] = await Promise.all([
    reportOf(reader.clients('yarn', signal), appId),
    fromAny(appId ? sparkClients(reader, appId, signal) : [], client =>
      readRun(client, appId ?? '', onProgress)
    )
  ]);
  const livy = reader.clients('livy', signal).at(0);
  const isTroubled = !found || !!report.badEnd;
  const entry =
    session ?? (livy && isTroubled ? await entryOf(livy, appId) : undefined);
  const reports = {
    ...report,
    livyLog: livy && entry && (await logOf(livy, entry))
  };
  // A driver that failed before it got an executor has only its start to explain.
  const hasRun = found && !(report.badEnd && found.executors.length === 0);
  return {
    ...reports,
    run: hasRun ? { ...found, ...reports } : undefined,
    fault
  };
}

/** The sizing settings of an application, if Spark can be asked for them. */
export async function readSettings(
  reader: ClusterReader,
  appId: string,
  signal?: AbortSignal
): Promise<Properties | undefined> {
  const { found } = await fromAny(
    sparkClients(reader, appId, signal),
    async client =>
      (await SparkApplication.open(client, appId)).get(
        'environment',
        Environment
      )
  );
  return found && settingsOf(Object.fromEntries(found.sparkProperties));
}

function sparkClients(
  reader: ClusterReader,
  appId: string,
  signal?: AbortSignal
): Client[] {
  const { connection } = reader;
  const yarn = appId.startsWith('application_') ? reader.clients('yarn') : [];
  const proxies = yarn.map(({ address }) => proxyOf(address, appId));
  return [...proxies, ...connection.addresses.history].map(
    address => new Client(connection, 'spark', address, signal)
  );
}

/** What YARN says of an application that waits, failed or was killed. */
async function reportOf(
  clients: readonly Client[],
  appId?: string
): Promise<IReports> {
  if (!appId?.startsWith('application_')) {
    return {};
  }
  const { found } = await fromAny(clients, client =>
    client.get(`${yarnApiOf(client)}/apps/${encodeURIComponent(appId)}`, OneApp)
  );
  const { state, finalStatus, diagnostics } = found?.app ?? {};
  const badEnd = (['FAILED', 'KILLED'] as const).find(
    status => status === finalStatus || status === state
  );
  return badEnd || state === 'ACCEPTED'
    ? { badEnd, diagnostics: maskEmbedded(diagnostics ?? '') }
    : {};
}

async function entryOf(
  client: Client,
  appId?: string
): Promise<LivyEntry | undefined> {
  const entries = await orFault(readLivy(client));
  return entries instanceof ClusterFault
    ? undefined
    : entries.find(entry => !!appId && entry.appId === appId);
}

async function logOf(
  client: Client,
  session: NonNullable<IRunTarget['session']>
): Promise<string | undefined> {
  // Reading a live session's log would count as its heartbeat.
  if (!/dead|error|killed/.test(session.state)) {
    return undefined;
  }
  const log = await orFault(readLivyLog(client, session));
  return log instanceof ClusterFault ? undefined : log;
}
