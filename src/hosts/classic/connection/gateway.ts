import { nameOf, resolveAddresses } from '../../../cluster/addresses';
import type { IConnection } from '../../../cluster/connection';
import { NoReply } from '../../../cluster/faults';
import { sameOriginHttp } from './same-origin';

/** The cluster that would be behind this page's origin, were that a gateway. */
export function connectionOfPage(baseUrl: string): IConnection {
  // A gateway's services are beside its /jupyter, which may be below a prefix.
  const path = /^.*?\/jupyter\//.exec(baseUrl)?.[0] ?? '';
  const addresses = resolveAddresses({ url: location.origin + path });
  return {
    name: nameOf(addresses),
    addresses,
    hasCredentials: true,
    http: sameOriginHttp(addresses)
  };
}

/** Whether Ambari, YARN or Livy is at its place on a gateway, be it in good health or not. */
export async function isGateway({
  addresses: { ambari, yarn, livy },
  http
}: IConnection): Promise<boolean> {
  for (const url of [
    `${ambari[0]}/api/v1/clusters`,
    `${yarn[0]}/ws/v1/cluster/info`,
    `${livy[0]}/version`
  ]) {
    const isThere = await http
      .get<string>(url, { transformResponse: [], validateStatus: null })
      .then(
        ({ status, data }) =>
          status >= 502 || (status !== 404 && /^\s*\{/.test(data)),
        (error: unknown) =>
          error instanceof NoReply && error.kind !== 'redirect'
      );
    if (isThere) {
      return true;
    }
  }
  return false;
}
