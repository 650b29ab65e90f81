import { isSession, nameOfEntry } from '../../../cluster/apps';
import { findRun } from '../../../cluster/spark/find';
import type { IFoundRun, IRunTarget } from '../../../cluster/spark/find';
import { messageOf } from '../../../common/input-error';
import { trans } from '../../../common/translation';
import { explainMissingRun } from '../../../session/review/never-ran';
import { review } from '../../../session/review/review';
import type { IReview } from '../../../session/review/review';
import type { IRun } from '../../../session/review/run';
import type { IFinding } from '../../../sizing/finding';
import type { ClusterModel } from '../../model/cluster-model';
import type { Inserter } from '../../model/inserter';
import { Model } from '../../model/model';
import type { NotebookModel } from '../../model/notebook-model';
import type { PlanModel } from '../../model/plan-model';

/** A run that the user can pick. */
export interface IRunOption extends IRunTarget {
  readonly key: string;
  readonly label: string;
}

export type ReviewState =
  | { readonly phase: 'idle' }
  | { readonly phase: 'reading'; readonly done: number; readonly total: number }
  | { readonly phase: 'failed'; readonly findings: readonly IFinding[] }
  | {
      readonly phase: 'done';
      readonly run: IRun;
      readonly review: IReview;
      /** The count that the user chose from the forecast. */
      readonly chosen?: number;
    };

const IDLE: ReviewState = { phase: 'idle' };

/** The review of a trial run, kept for each notebook. */
export class ReviewModel extends Model {
  constructor(
    private readonly _cluster: ClusterModel,
    private readonly _notebook: NotebookModel,
    private readonly _plans: PlanModel,
    private readonly _inserter: Inserter
  ) {
    super();
  }

  get state(): ReviewState {
    return this._states.get(this._notebook.current ?? this) ?? IDLE;
  }

  /** The notebook's own run first, then Livy's from the newest, then YARN's. */
  options(): IRunOption[] {
    const own = this._notebook.state?.session;
    const sessions = this._cluster.live?.reading?.sessions ?? [];
    const ownEntry = sessions.find(entry => isSession(entry, own));
    const options: IRunOption[] = [];
    if (own) {
      const appId = own.appId ?? ownEntry?.appId;
      const label = trans.__(
        "This notebook's session (%1)",
        appId ?? own.sessionId
      );
      options.push({ key: 'own', label, appId, session: ownEntry });
    }
    for (const entry of sessions.filter(each => each !== ownEntry).reverse()) {
      const label = `${nameOfEntry(entry)} (${entry.state})`;
      options.push({
        key: `${entry.kind} ${entry.id}`,
        label,
        appId: entry.appId,
        session: entry
      });
    }
    const listed = new Set(options.map(option => option.appId));
    for (const { id, name, role } of this._cluster.facts?.apps ?? []) {
      if (id && !listed.has(id) && role !== 'service') {
        options.push({ key: id, label: `${name} (${id})`, appId: id });
      }
    }
    return options;
  }

  /** @param key - An option's key, or an application id. */
  async start(key: string): Promise<void> {
    this.cancel();
    const { signal } = (this._abort = new AbortController());
    const owner = this._notebook.current ?? this;
    const set = (state: ReviewState) => {
      this._states.set(owner, state);
      this.emitChange();
    };
    const report = (state: ReviewState) => !signal.aborted && set(state);
    signal.addEventListener('abort', () => set(IDLE));
    report({ phase: 'reading', done: 0, total: 0 });
    try {
      // The session may have ended, or got its id, since the last reading.
      await this._cluster.refresh();
      const reader = this._cluster.live?.reader;
      const target = this.options().find(option => option.key === key) ?? {
        appId: key
      };
      const found = reader
        ? await findRun(reader, target, {
            signal,
            onProgress: (done, total) =>
              report({ phase: 'reading', done, total })
          })
        : {};
      report(this._judge(found));
    } catch (error) {
      report(Private.failed('review-failed', messageOf(error)));
    } finally {
      this._abort = this._abort?.signal === signal ? undefined : this._abort;
    }
  }

  cancel(): void {
    this._abort?.abort();
    this._abort = undefined;
  }

  /** Size the next cell for a count of the forecast, or as the review would. */
  choose(executors: number | undefined): void {
    const { state } = this;
    if (state.phase === 'done') {
      const owner = this._notebook.current ?? this;
      this._states.set(owner, this._reviewed(state.run, executors));
      this.emitChange();
    }
  }

  /** Insert the next cell. Its size stays chosen, but its count is never stored. */
  async apply(): Promise<void> {
    const { state } = this;
    await this._cluster.refresh();
    if (state.phase !== 'done' || this.state !== state) {
      return;
    }
    // The cluster and the cell may have changed since the run was read.
    const { choices, config } = this._reviewed(state.run, state.chosen).review;
    const { executorMemory, executorCores, maxExecutors } = choices;
    this._notebook.choose({
      executorMemory,
      executorCores,
      maxExecutors: undefined
    });
    this._notebook.capForNow(maxExecutors);
    await this._inserter.insert(config);
  }

  private _reviewed(run: IRun, chosen?: number) {
    const request = {
      ...this._plans.choices(),
      ...this._plans.draft().request
    };
    const result = review(run, this._cluster.facts, request, chosen);
    return { phase: 'done', run, review: result, chosen } as const;
  }

  private _judge({ run, fault, ...reports }: IFoundRun): ReviewState {
    if (run) {
      return this._reviewed(run);
    }
    const { facts } = this._cluster;
    const { underlying } = this._plans.draft().request;
    const explained = explainMissingRun(reports, { facts, underlying });
    if (explained) {
      return { phase: 'failed', findings: explained.findings };
    }
    const advice = trans.__(
      "A finished run is read from the History Server, whose address is in the connection's options."
    );
    return Private.failed(
      'run-not-found',
      fault
        ? `${fault.message} ${advice}`
        : `${trans.__('Spark has no record of this run yet.')} ${advice}`
    );
  }

  private _abort?: AbortController;
  /** Keyed by the model itself while no notebook is open. */
  private readonly _states = new WeakMap<object, ReviewState>();
}

namespace Private {
  export function failed(code: string, message: string): ReviewState {
    return {
      phase: 'failed',
      findings: [{ code, severity: 'error', message }]
    };
  }
}
