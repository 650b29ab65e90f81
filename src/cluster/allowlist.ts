import list from '../../jupyterlab_spark_tuner/allowlist.json';
import type { IAddresses } from './connection';

// The relay's allowlist.py reads the same list.

const PARAMETER = list.parameters.join('|');

const ALLOWED = Object.entries(list.paths).map(([service, paths]) => {
  const path = paths.join('|').replace('<spark>', list.spark);
  return {
    service: service as keyof IAddresses,
    pattern: new RegExp(`^(${path})/?(\\?(${PARAMETER})(&(${PARAMETER}))*)?$`)
  };
});

/** Whether a login may be sent with a GET of `url`. */
export function isAllowed(url: string, addresses: IAddresses): boolean {
  return ALLOWED.some(({ service, pattern }) =>
    addresses[service].some(
      base => url.startsWith(base) && pattern.test(url.slice(base.length))
    )
  );
}
