import { InputError } from '../common/input-error';
import { trans } from '../common/translation';
import type { IAddresses } from './connection';

// The relay's addresses.py follows the same rules; one list of cases tests both.

const HDINSIGHT = /\.azurehdinsight\.(net|cn|us)$/;
const LIVY_PORTS = ['8998', '8999'];
const PLAIN_PORTS = [...LIVY_PORTS, '8080', '8088', '18080', '18081'];
const SERVICE_PATH =
  /\/(livy\w*|api\/v1|jupyter|yarnui|spark\d*history|ws\/v1|views|ambari|resourcemanager|yarn)(\/.*)?$/;
const KNOX_TOPOLOGY = /\/gateway\/[^/]+$|\/cdp-proxy[\w-]*$/;
const PAGE_PATH: Record<keyof IAddresses, RegExp> = {
  ambari: /\/(api\/v1|views)(\/.*)?$/,
  yarn: /(\/hn)?\/(ws\/v1|v1\/cluster|cluster|ui2)(\/.*)?$/,
  livy: /\/(ui|sessions|batches)(\/.*)?$/,
  history: /\/(api\/v1|history\/app[^/]+|jobs|stages|executors)(\/.*)?$/
};
const NOWHERE: IAddresses = { ambari: [], yarn: [], livy: [], history: [] };

/** What the user gives: a gateway, separate addresses, or both. */
export type AddressInput = Partial<Record<'url' | keyof IAddresses, string>>;

/** Every service's address. A separate one beats what the gateway suggests. */
export function resolveAddresses(input: AddressInput): IAddresses {
  const gateway = input.url?.trim() ? behindGateway(input.url) : NOWHERE;
  const own = (service: keyof IAddresses) => {
    const given = (input[service] ?? '').split(',').filter(each => each.trim());
    return given.length > 0
      ? given.map(each => {
          const { origin, path } = parse(each);
          return origin + path.replace(PAGE_PATH[service], '');
        })
      : gateway[service];
  };
  return {
    ambari: own('ambari'),
    yarn: own('yarn'),
    livy: own('livy'),
    history: own('history')
  };
}

/** The addresses that sparkmagic's one Livy URL gives. */
export function addressesOfLivy(url: string): IAddresses {
  const isGateway = /\/livy\w*(\/v1)?$/.test(parse(url).path);
  return resolveAddresses({ livy: url, url: isGateway ? url : undefined });
}

/** A short name for the cluster at these addresses. */
export function nameOf({ ambari, yarn, livy, history }: IAddresses): string {
  const { host, hostname } = new URL(
    [...livy, ...ambari, ...yarn, ...history][0]
  );
  return HDINSIGHT.test(hostname)
    ? hostname.split('.')[0].replace(/-int$/, '')
    : host;
}

function behindGateway(text: string): IAddresses {
  const name = text.trim();
  const isClusterName = /^[a-z0-9-]+$/i.test(name) && name !== 'localhost';
  const { origin, path, hostname, port } = parse(
    isClusterName ? `${name}.azurehdinsight.net` : name
  );
  if (LIVY_PORTS.includes(port) && !SERVICE_PATH.test(path)) {
    return resolveAddresses({ livy: name });
  }
  const root = HDINSIGHT.test(hostname)
    ? origin.replace('-ssh.', '.')
    : origin + path.replace(SERVICE_PATH, '');
  const history = [`${root}/sparkhistory`];
  if (KNOX_TOPOLOGY.test(root) || path.includes('/livy/v1')) {
    const livy = /\/livy\w*(\/v1)?/.exec(path)?.[0] ?? '/livy/v1';
    return {
      ambari: [`${root}/ambari`],
      // `resourcemanager` has no /conf, and hides the nodes' ids.
      yarn: [`${root}/yarn`, `${root}/resourcemanager`],
      livy: [root + livy],
      history: [`${root}/spark3history`, ...history]
    };
  }
  const yarn = [root, `${root}/yarnui`];
  return { ambari: [root], yarn, livy: [`${root}/livy`], history };
}

function parse(text: string) {
  const written = text.trim();
  const port = /^[^/]*:(\d+)(\/|$)/.exec(written)?.[1] ?? '';
  const scheme = PLAIN_PORTS.includes(port) ? 'http://' : 'https://';
  const full = written.includes('://') ? written : scheme + written;
  if (/^[^/]*\/\/[^/?#]*@/.test(full)) {
    throw new InputError(
      trans.__('Give the user name and password apart from the address.')
    );
  }
  const isValid =
    /^https?:\/\/([\w.-]+|\[[\da-f:]+\])(:\d+)?([/?#]\S*)?$/i.test(full);
  const url = isValid ? tryUrl(full) : undefined;
  if (!url) {
    throw new InputError(
      trans.__(
        'That is not a cluster name or an address such as https://NAME.azurehdinsight.net.'
      )
    );
  }
  const path = url.pathname.replace(/\/+/g, '/').replace(/\/$/, '');
  return { origin: url.origin, hostname: url.hostname, port: url.port, path };
}

/** `URL.parse` is too new for Node 16. */
export function tryUrl(text: string, base?: URL): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}
