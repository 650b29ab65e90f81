import type { IRun } from '../../session/review/run';
import { Client, orFault } from '../client';
import { ClusterFault } from '../faults';
import { readLivyLog } from '../livy';
import type { LivyEntry } from '../livy';
import type { ClusterReader } from '../reader';
import { yarnApiOf } from '../yarn/read';
import { OneApp } from '../yarn/replies';
import { readRun } from './read';
import type { Progress } from './read';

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
export interface IFoundRun {
  readonly run?: IRun;
  /** YARN's diagnostics and Livy's log, for a run that failed or waits. */
  readonly log?: string;
  readonly fault?: ClusterFault;
}

/** Look for a run behind YARN's proxy, then on the History Server. */
export async function findRun(
  reader: ClusterReader,
  { appId, session }: IRunTarget,
  { signal, onProgress }: IFindOptions = {}
): Promise<IFoundRun> {
  const logs = Promise.all([
    appId && diagnosticsOf(reader.clients('yarn', signal)[0], appId),
    session && logOf(reader.clients('livy', signal)[0], session)
  ]);
  // A cancelled search must not leave this rejection unhandled.
  logs.catch(() => undefined);

  const { run, fault } = appId
    ? await readFromAny(reader, appId, { signal, onProgress })
    : {};
  const log = (await logs).filter(Boolean).join('\n') || undefined;
  return { run: run && { ...run, diagnostics: log }, log, fault };
}

async function readFromAny(
  reader: ClusterReader,
  appId: string,
  { signal, onProgress }: IFindOptions
): Promise<Omit<IFoundRun, 'log'>> {
  const { connection } = reader;
  const yarn = appId.startsWith('application_') ? reader.clients('yarn') : [];
  const proxies = yarn.map(({ address }) =>
    address.endsWith('/yarnui')
      ? `${address}/hn/proxy/${appId}`
      : `${address}/proxy/${appId}`
  );
  let fault: ClusterFault | undefined;
  for (const address of [...proxies, ...connection.addresses.history]) {
    const client = new Client(connection, 'spark', address, signal);
    const result = await orFault(readRun(client, appId, onProgress));
    if (!(result instanceof ClusterFault)) {
      return { run: result };
    }
    fault = result.kind === 'not-found' ? (fault ?? result) : result;
    if (result.needsLogin) {
      break;
    }
  }
  return { fault };
}

async function diagnosticsOf(
  client: Client | undefined,
  appId: string
): Promise<string | undefined> {
  const path =
    client && `${yarnApiOf(client)}/apps/${encodeURIComponent(appId)}`;
  const reply = path ? await client.tryGet(path, OneApp) : undefined;
  const isTroubled =
    reply?.app.state === 'ACCEPTED' || reply?.app.finalStatus === 'FAILED';
  return isTroubled ? (reply.app.diagnostics ?? undefined) : undefined;
}

async function logOf(
  client: Client | undefined,
  session: NonNullable<IRunTarget['session']>
): Promise<string | undefined> {
  // Reading a live session's log would count as its heartbeat.
  if (!client || !/dead|error|killed/.test(session.state)) {
    return undefined;
  }
  const log = await orFault(readLivyLog(client, session));
  return log instanceof ClusterFault ? undefined : log;
}
