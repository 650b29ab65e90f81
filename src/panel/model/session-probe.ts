import { kernelLanguage } from '../../cell/placement';
import { readProbe } from '../../cluster/probe/read';
import { PROBE_SNIPPETS } from '../../cluster/probe/snippets';
import { trans } from '../../common/translation';
import { runInKernel } from '../../hosts/lab/run-in-kernel';
import type { ClusterModel } from './cluster-model';
import { confirm } from './confirm';
import type { NotebookModel } from './notebook-model';

/** Reads the cluster by running code in the active notebook's Spark session. */
export class SessionProbe {
  constructor(
    private readonly _cluster: ClusterModel,
    private readonly _notebook: NotebookModel
  ) {}

  /** Whether the notebook goes to Spark, in a language that has a snippet. */
  get isPossible(): boolean {
    return this._code() !== undefined;
  }

  /** Run the snippet, once the user agrees. */
  async run(): Promise<void> {
    const { panel } = this._notebook;
    const code = this._code();
    const title = trans.__('Read the cluster through the session?');
    const question = trans.__(
      "This runs a short read-only snippet in the notebook's Spark session, and starts a session if none is running. Nothing is added to the notebook."
    );
    if (panel && code && (await confirm(title, question, trans.__('Run it')))) {
      await this._cluster.useSessionFacts(
        await readProbe(await runInKernel(panel, code))
      );
    }
  }

  private _code(): string | undefined {
    const { state } = this._notebook;
    const language = kernelLanguage(state?.kernelName ?? '');
    if (!state?.usesSpark || language === 'r') {
      return undefined;
    }
    const magic = state.placement.magic === 'spark-config' ? '%%spark\n' : '';
    return magic + PROBE_SNIPPETS[language];
  }
}
