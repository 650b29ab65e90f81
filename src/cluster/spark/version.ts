import * as v from 'valibot';

import { Client } from '../client';
import type { IConnection } from '../connection';
import { proxyOf } from '../yarn/read';

/** A busy driver is slow to answer, and a plan can do without it. */
const TIME_LIMIT_MS = 2000;

const Version = v.object({ spark: v.string() });

/** The version that a running app's own UI reports, behind YARN's proxy. */
export async function readSparkVersion(
  connection: IConnection,
  yarnAddress: string,
  appId: string
): Promise<string | undefined> {
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  const address = proxyOf(yarnAddress, appId);
  const reply = await Promise.race([
    new Client(connection, 'spark', address, signal)
      .get('/api/v1/version?proxyapproved=true', Version)
      .catch(() => undefined),
    new Promise<undefined>(resolve =>
      signal.addEventListener('abort', () => resolve(undefined))
    )
  ]);
  return /^\d+\.\d+(\.\d+)?/.exec(reply?.spark ?? '')?.[0];
}
