import { Debouncer } from '@lumino/polling';

import type { ISparkmagicSettings } from '../../cell/carry-over';
import { isSparkKernel } from '../../cell/placement';
import { explainStart } from '../../session/failed-start/explain';
import type { IExplanation } from '../../session/failed-start/explain';
import { FATAL_ERROR } from '../../session/outputs';
import type { IClusterFacts } from '../../sizing/facts';
import type { IFinding } from '../../sizing/finding';
import type { INotebook } from '../host';
import { draftFor } from '../model/draft';
import { Model } from '../model/model';
import { stateOf } from '../model/notebook-state';
import type { INotebookState } from '../model/notebook-state';
import type { FollowedSession } from './followed-session';

const TYPING_PAUSE = 300;

/** An error, explained for the notebook as it is now. */
export interface IFailure {
  readonly findings: readonly IFinding[];
  /** Every fix, in words. */
  readonly fixLabel?: string;
  /** Writes them into the cell, where it may be changed. */
  readonly mend?: () => void;
  /** Whether the cell holds what `mend` wrote. */
  readonly isMended?: boolean;
}

interface ISurroundings {
  readonly session?: FollowedSession;
  readonly settings: ISparkmagicSettings;
  readonly facts?: IClusterFacts;
}

/** Explains the errors in one notebook's cells. It never asks the cluster. */
export class Failures extends Model {
  constructor(
    readonly notebook: INotebook | undefined,
    private readonly _surroundings: () => ISurroundings
  ) {
    super();
    const reread = new Debouncer(() => this._reread(), TYPING_PAUSE);
    notebook?.changed.connect(() => {
      if (this._explained.size > 0) {
        void reread.invoke();
      }
    }, this);
  }

  /** Counts the changes, so that a view can tell whether it is behind. */
  revision = 0;

  explain(error: string): IFailure {
    if (this._explained.size === 0) {
      this._state = this._stateNow();
      this._facts = this._surroundings().facts;
    }
    const failure = this._explained.get(error) ?? this._explain(error);
    this._explained.set(error, failure);
    return failure;
  }

  /** Whether the kernel will run no Spark code until it is restarted. */
  needsRestart(error: string): boolean {
    const { notebook } = this;
    return (
      !!notebook?.hasKernel &&
      !this._isRestarted &&
      (isSparkKernel(notebook.kernelName) || error.includes(FATAL_ERROR))
    );
  }

  setRestarted(isRestarted: boolean): void {
    this._isRestarted = isRestarted;
    this._change();
  }

  /** Take up a new reading of the cluster. */
  update(): void {
    if (
      this._explained.size > 0 &&
      this._surroundings().facts !== this._facts
    ) {
      this._change();
    }
  }

  private _explain(error: string): IFailure {
    const { notebook, _state: state } = this;
    const mended = this._mended.get(error);
    if (mended && mended.text === state?.cellText) {
      return mended.failure;
    }
    const { session, settings, facts } = this._surroundings();
    const draft = draftFor(state, settings);
    const body =
      state && !draft.leftAlone
        ? (draft.present ?? draft.request.kept)
        : undefined;
    const isOfSession = error.includes(
      `Session ${session?.ref.sessionId} did not`
    );
    const log = isOfSession ? `${session?.diagnostics}\n${error}` : error;
    const explanation = explainStart(log, {
      body,
      mended: body && draft.mendsIn(body),
      underlying: settings.sessionConfigsDefaults,
      facts
    });
    const { findings, config } = explanation;
    const failure = { findings, fixLabel: labelOf(explanation) };
    const mayWrite =
      state?.usesSpark &&
      !state.isReadOnly &&
      !state.isLocked &&
      // A first cell would wipe config.json's settings, secrets and all.
      (draft.present || draft.lostSecrets.length === 0);
    if (!notebook || !config || !failure.fixLabel || !mayWrite) {
      return failure;
    }
    const mend = () => {
      // An edit may have come since this was worked out.
      const now = this._stateNow();
      if (now && now.cellText === state.cellText) {
        const text = draft.write(config);
        notebook.putCell(now.placement, text);
        this._mended.set(error, {
          text,
          failure: { ...failure, isMended: true }
        });
      }
      this._change();
    };
    return { ...failure, mend };
  }

  private _stateNow(): INotebookState | undefined {
    return this.notebook?.isReady ? stateOf(this.notebook) : undefined;
  }

  private _reread(): void {
    const [now, before] = [this._stateNow(), this._state];
    if (
      now?.cellText !== before?.cellText ||
      now?.kernelName !== before?.kernelName
    ) {
      this._change();
    }
  }

  private _change(): void {
    this._explained.clear();
    this.revision++;
    this.emitChange();
  }

  private _state?: INotebookState;
  private _facts?: IClusterFacts;
  private _isRestarted = false;
  private readonly _explained = new Map<string, IFailure>();
  private readonly _mended = new Map<
    string,
    { text: string; failure: IFailure }
  >();
}

function labelOf({ findings }: IExplanation): string | undefined {
  return (
    findings.flatMap(({ fix }) => fix?.label ?? []).join('; ') || undefined
  );
}
