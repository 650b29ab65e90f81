import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { sparkPropertiesOf } from '../../src/sizing/spark/livy-body';
import type { ISessionBody } from '../../src/sizing/spark/livy-body';
import {
  eventually,
  freePort,
  scratchFolder,
  stopProcess
} from '../support/processes';
import {
  JOBS,
  PYTHON,
  QUICK_START,
  compileJobs,
  findSpark,
  historySettings,
  writeSettings
} from '../support/spark';
import { untilInHistory } from './recording';

/** Real executors and a History Server on loopback, for what does not need YARN. */
export class LocalSpark {
  history = '';

  /** Starts on first use. */
  ready(): Promise<void> {
    return (this._ready ??= this._start());
  }

  /** A master with workers on two addresses: Spark speculates only on another host. */
  async twoHosts(): Promise<string> {
    const port = String(await freePort());
    const master = `spark://127.0.0.1:${port}`;
    const common = (host: string) => ['--host', host, '--webui-port', '0'];
    this._daemon('master.Master', [...common('127.0.0.1'), '--port', port]);
    for (const host of ['127.0.0.1', '127.0.0.2']) {
      const room = ['--cores', '2', '--work-dir', join(this._home, host)];
      this._daemon('worker.Worker', [...common(host), ...room, master], host);
    }
    return master;
  }

  /** Run one of the jobs with a session's body, until the History Server has it. */
  async run(job: string, body: ISessionBody, master?: string) {
    const count = Number(body.numExecutors);
    const cores = Number(body.executorCores);
    const isDynamic = body.conf?.['spark.dynamicAllocation.enabled'];
    const settings = {
      ...sparkPropertiesOf(body),
      ...(!isDynamic && { 'spark.cores.max': count * cores }),
      'spark.master': master ?? `local-cluster[${count},${cores},8192]`
    };
    const started = this._lastStart.then(() =>
      this._submit([
        ...Object.entries(settings).flatMap(each => ['--conf', each.join('=')]),
        ...(job.endsWith('.py')
          ? [join(JOBS, job)]
          : ['--class', 'Jobs', this._jobs, job])
      ])
    );
    // Applications that start in the same second get the same id.
    this._lastStart = Promise.allSettled([started]).then(() => sleep(1000));
    const { appId, exit } = await started;
    const [status] = await exit;
    await untilInHistory(this.history, appId);
    return { appId, hasPassed: status === 0 };
  }

  async stop(): Promise<void> {
    await Promise.all(
      this._processes.map(child => stopProcess(child, { isGroup: true }))
    );
    rmSync(this._home, { recursive: true, force: true, maxRetries: 5 });
  }

  private async _start(): Promise<void> {
    this.history = `http://127.0.0.1:${await freePort()}`;
    mkdirSync(join(this._home, 'events'));
    mkdirSync(this._conf);
    writeSettings(join(this._conf, 'spark-defaults.conf'), {
      'spark.ui.enabled': false,
      'spark.driver.host': '127.0.0.1',
      'spark.driver.defaultJavaOptions': QUICK_START,
      'spark.executor.defaultJavaOptions': QUICK_START,
      // Every executor is there before the first task.
      'spark.scheduler.minRegisteredResourcesRatio': 1,
      'spark.scheduler.maxRegisteredResourcesWaitingTime': '300s',
      ...historySettings(this._home, this.history)
    });
    compileJobs(this._sparkHome, this._jobs);
    this._daemon('history.HistoryServer', []);
  }

  private async _submit(args: string[]) {
    const { child, log } = this._spawn('spark-submit', args);
    const exit = once(child, 'exit');
    const text = () => readFileSync(log, 'utf8');
    const appId: string = await eventually(
      async () => /events\/([\w-]+)\.inprogress/.exec(text())?.[1],
      180,
      text
    );
    return { appId, exit };
  }

  private _daemon(name: string, args: string[], host?: string): void {
    const main = `org.apache.spark.deploy.${name}`;
    this._spawn('spark-class', [main, ...args], host);
  }

  private _spawn(program: string, args: string[], host = '127.0.0.1') {
    const log = join(this._home, `${this._processes.length}.log`);
    const output = openSync(log, 'w');
    const child = spawn(join(this._sparkHome, 'bin', program), args, {
      cwd: this._home,
      env: {
        ...process.env,
        SPARK_HOME: this._sparkHome,
        SPARK_CONF_DIR: this._conf,
        SPARK_LOCAL_IP: host,
        SPARK_SCALA_VERSION: '2.12',
        SPARK_DAEMON_JAVA_OPTS: QUICK_START,
        PYSPARK_PYTHON: PYTHON
      },
      stdio: ['ignore', output, output],
      detached: true
    });
    this._processes.push(child);
    return { child, log };
  }

  private _lastStart = Promise.resolve();
  private _ready?: Promise<void>;
  private readonly _home = scratchFolder('spark');
  private readonly _conf = join(this._home, 'conf');
  private readonly _jobs = join(this._home, 'jobs.jar');
  private readonly _sparkHome = findSpark();
  private readonly _processes: ChildProcess[] = [];
}
