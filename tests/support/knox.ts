import { spawn } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { PASSWORD, USER } from './gateway';
import { JAVA_FLAGS, classPath, writeSite } from './hadoop';
import {
  eventually,
  execute,
  freePort,
  scratchFolder,
  stopProcess
} from './processes';

const MASTER_SECRET = 'for-tests';

/** A real Knox with its own service definitions, on loopback and without TLS. */
export class Knox {
  /** The address that a topology's name follows. */
  url;
  private home = scratchFolder('knox');
  private process;

  /** @param topologies - By name: the address of each service, by its role. */
  async start(topologies) {
    const { home } = this;
    const [conf, data] = [join(home, 'conf'), join(home, 'data')];
    const port = await freePort();
    this.url = `http://127.0.0.1:${port}/gateway`;
    for (const folder of ['topologies', 'descriptors', 'shared-providers']) {
      mkdirSync(join(conf, folder), { recursive: true });
    }
    const keystores = join(data, 'security', 'keystores');
    mkdirSync(keystores, { recursive: true });
    // Knox's release archive has this file, and its jars do not.
    const registry = join(conf, 'META-INF', 'services');
    const services = 'org.apache.knox.gateway.services';
    mkdirSync(registry, { recursive: true });
    writeFileSync(
      join(registry, `${services}.GatewayServices`),
      `${services}.DefaultGatewayServices`
    );
    writeSite(join(conf, 'gateway-site.xml'), {
      'gateway.host': '127.0.0.1',
      'gateway.port': port,
      'ssl.enabled': false
    });
    for (const [name, roles] of Object.entries(topologies)) {
      writeFileSync(join(conf, 'topologies', `${name}.xml`), topology(roles));
    }
    const jars = classPath('knox', conf);
    const definitions = jars
      .split(delimiter)
      .find(jar => jar.includes('service-definitions'));
    const java = [...JAVA_FLAGS, `-DGATEWAY_HOME=${home}`, '-cp', jars];
    const steps = await Promise.all([
      execute('jar', ['xf', definitions, 'services'], { cwd: data }),
      // Knox needs a certificate even without TLS, and cannot make one on Java 17.
      execute(
        'keytool',
        `-genkeypair -keyalg RSA -alias gateway-identity -dname CN=localhost -storetype JKS -keystore gateway.jks -storepass ${MASTER_SECRET} -keypass ${MASTER_SECRET}`.split(
          ' '
        ),
        { cwd: keystores }
      ),
      execute(
        'java',
        [
          ...java,
          'org.apache.knox.gateway.util.KnoxCLI',
          'create-master',
          '--master',
          MASTER_SECRET
        ],
        { cwd: home }
      )
    ]);
    let log = steps.map(step => step.stdout + step.stderr).join('');
    this.process = spawn(
      'java',
      [...java, 'org.apache.knox.gateway.GatewayServer'],
      { cwd: home }
    );
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream.on('data', text => (log += text));
    }
    const hasEnded = () => this.process.exitCode !== null;
    // A topology loads at its first request, and two that load at once both fail.
    for (const name of Object.keys(topologies)) {
      const url = `${this.url}/${name}/resourcemanager/v1/cluster/info`;
      await eventually(
        async () => hasEnded() || (await fetch(url)).status === 401,
        100,
        () => log.slice(-4000)
      );
    }
    if (hasEnded()) {
      throw new Error(`Knox did not start. ${log.slice(-4000)}`);
    }
  }

  async stop() {
    if (this.process) {
      await stopProcess(this.process);
    }
    rmSync(this.home, { recursive: true });
  }
}

function topology(services) {
  const provider = (role, name, params = {}) =>
    `<provider><role>${role}</role><name>${name}</name><enabled>true</enabled>${Object.entries(
      params
    )
      .map(
        ([key, value]) =>
          `<param><name>${key}</name><value>${value}</value></param>`
      )
      .join('')}</provider>`;
  return [
    '<topology><gateway>',
    provider('authentication', 'ShiroProvider', {
      [`users.${USER}`]: PASSWORD,
      'urls./**': 'authcBasic'
    }),
    provider('identity-assertion', 'Default'),
    '</gateway>',
    ...Object.entries(services).map(
      ([role, url]) =>
        `<service><role>${role}</role><url>${url}</url></service>`
    ),
    '</topology>'
  ].join('\n');
}
