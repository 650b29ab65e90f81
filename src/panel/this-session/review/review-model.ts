import { isSession, nameOfEntry } from '../../../cluster/apps';
import { findRun } from '../../../cluster/spark/find';
import type { IFoundRun, IRunTarget } from '../../../cluster/spark/find';
import { messageOf } from '../../../common/input-error';
import { trans } from '../../../common/translation';
import { explainFailedStart } from '../../../session/failed-start/explain';
import { review } from '../../../session/review/review';
import type { IReview } from '../../../session/review/review';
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
  | { readonly phase: 'failed'; readonly finding: IFinding }
  | { readonly phase: 'done'; readonly name: string; readonly review: IReview };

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

  /** Take the review's choices and insert the cell that they give. */
  async apply({ choices, config }: IReview): Promise<void> {
    this._notebook.choose({
      ...choices,
      maxExecutors: undefined,
      method: 'fit',
      keepLowOverhead: false
    });
    this._notebook.capForNow(choices.maxExecutors);
    await this._inserter.insert(this._cluster.facts ? undefined : config);
  }

  private _judge({ run, log, fault }: IFoundRun): ReviewState {
    if (run) {
      const request = {
        ...this._plans.choices(),
        ...this._plans.draft().request
      };
      return {
        phase: 'done',
        name: run.name,
        review: review(run, this._cluster.facts, request)
      };
    }
    if (log) {
      return { phase: 'failed', finding: explainFailedStart(log) };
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
    return { phase: 'failed', finding: { code, severity: 'error', message } };
  }
}
