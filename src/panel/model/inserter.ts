import type { NotebookPanel } from '@jupyterlab/notebook';
import { VDomModel } from '@jupyterlab/ui-components';

import { explainLostSecrets } from '../../cell/carry-over';
import { MAGIC_NAME } from '../../cell/magic-line';
import { trans } from '../../common/translation';
import { isLocked, putCell } from '../../hosts/lab/put-cell';
import { isError } from '../../sizing/finding';
import type { Severity } from '../../sizing/finding';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { ageOf } from '../age';
import type { ClusterModel } from './cluster-model';
import { confirm } from './confirm';
import type { NotebookModel } from './notebook-model';
import type { PlanModel } from './plan-model';
import { storeChoices } from './stored-choices';

/** What came of the last insert. */
export interface IInsertResult {
  readonly severity: Severity;
  readonly message: string;
  /** What was mended in the cell, and what to know before running it. */
  readonly notes: readonly string[];
}

/** Puts the planned cell into the active notebook. */
export class Inserter extends VDomModel {
  constructor(
    private readonly _cluster: ClusterModel,
    private readonly _notebook: NotebookModel,
    private readonly _plans: PlanModel
  ) {
    super();
  }

  isBusy = false;

  /** The last result, for as long as it still describes the notebook and the plan. */
  get result(): IInsertResult | undefined {
    return this._resultKey === this._key() ? this._result : undefined;
  }

  /** Why nothing can be inserted into the active notebook, whatever the plan. */
  obstacle(): string | undefined {
    const { state, panel } = this._notebook;
    if (!state || !panel) {
      return trans.__('Open a notebook to insert the cell, or copy it below.');
    }
    if (state.isReadOnly) {
      return trans.__(
        'This notebook is read-only. Copy the cell below instead.'
      );
    }
    const { unreadable } = this._plans.draft();
    const name = MAGIC_NAME[state.placement.magic];
    return (
      unreadable &&
      trans.__(
        'The %1 cell cannot be read, so it is left alone. %2',
        name,
        unreadable
      )
    );
  }

  /** Whether running the cell would end a session that has state. */
  replacesSession(): boolean {
    const { state, panel } = this._notebook;
    if (state?.placement.magic !== 'configure') {
      return false;
    }
    const { live, facts } = this._cluster;
    return live && facts?.apps
      ? facts.apps.some(app => app.role === 'replaced')
      : state.session !== undefined && !!panel?.sessionContext.session?.kernel;
  }

  /**
   * Insert the plan, made from fresh facts.
   *
   * @param unchecked - A body to insert as it is, where there are no facts.
   * @returns Whether the panel has something to show the user.
   */
  async insert(unchecked?: ISessionBody): Promise<boolean> {
    const { panel } = this._notebook;
    if (this.isBusy || !panel) {
      return false;
    }
    this.isBusy = true;
    this.stateChanged.emit();
    try {
      await panel.context.ready;
      this._notebook.update();
      await this._cluster.refresh();
      this._result = await this._insertInto(panel, unchecked);
      this._resultKey = this._key();
      return this._result
        ? this._result.severity !== 'info' || this._result.notes.length > 0
        : false;
    } finally {
      this.isBusy = false;
      this.stateChanged.emit();
    }
  }

  private async _insertInto(
    panel: NotebookPanel,
    unchecked?: ISessionBody
  ): Promise<IInsertResult | undefined> {
    const failure = (message: string) =>
      ({ severity: 'error', message, notes: [] }) as const;
    const mayGoOn =
      this._refusal(panel, unchecked) !== undefined ||
      (await this._isConfirmed());
    if (!mayGoOn) {
      return undefined;
    }
    // The notebook may have changed while a question was open.
    const refusal = this._refusal(panel, unchecked);
    const config = unchecked ?? this._plans.outcome()?.plan.config;
    const { state } = this._notebook;
    if (refusal || !config || !state || !panel.model) {
      return failure(refusal ?? trans.__('Nothing was inserted.'));
    }
    const draft = this._plans.draft();
    const text = draft.write(config);
    const isUnchanged = text === state.cellText;
    if (!isUnchanged) {
      putCell(panel, state.placement, text);
    }
    storeChoices(panel.model, this._notebook.choices);
    // Spark settings now live in the cell, where the user's edits must win.
    this._notebook.choose({ conf: undefined });
    this._notebook.update();
    panel.content.activate();

    const name = MAGIC_NAME[state.placement.magic];
    const isSample = this._cluster.source?.kind === 'sample';
    return {
      severity: 'info',
      message: isUnchanged
        ? trans.__('The %1 cell already holds this plan.', name)
        : state.placement.exists
          ? trans.__('Updated the %1 cell. It has not been run.', name)
          : trans.__('Inserted the %1 cell. It has not been run.', name),
      notes: [
        ...draft.mended.map(mend => trans.__('Mended: %1', mend)),
        ...(this.replacesSession() ? [explainRestart()] : []),
        ...(isSample && state.usesSpark
          ? [trans.__('It is sized for the sample, not for your cluster.')]
          : [])
      ]
    };
  }

  private _refusal(
    panel: NotebookPanel,
    unchecked?: ISessionBody
  ): string | undefined {
    this._notebook.update();
    const { state } = this._notebook;
    const outcome = this._plans.outcome();
    if (this._notebook.panel !== panel) {
      return trans.__(
        'Nothing was inserted, because another notebook became active.'
      );
    }
    if (state?.placement.exists && isLocked(panel, state.placement.index)) {
      return trans.__('The configuration cell is locked, so it is left alone.');
    }
    if (!unchecked && !outcome) {
      return trans.__(
        'Nothing was inserted: there is no cluster to size for yet.'
      );
    }
    const error = unchecked ? undefined : outcome?.plan.findings.find(isError);
    return (
      this.obstacle() ??
      (error && trans.__('Nothing was inserted. %1', error.message))
    );
  }

  private async _isConfirmed(): Promise<boolean> {
    const { live, facts } = this._cluster;
    const { lostSecrets } = this._plans.draft();
    const freeNow = this._plans.outcome()?.plan.freeNow;
    const questions = [
      live?.isStale && [
        trans.__('The cluster could not be read'),
        trans.__('The plan rests on facts read %1.', ageOf(facts?.readAt ?? 0))
      ],
      freeNow?.waits && [
        trans.__('The driver would have to wait'),
        freeNow.reason ?? ''
      ],
      lostSecrets.length > 0 && [
        trans.__('A secret setting would be lost'),
        explainLostSecrets(lostSecrets)
      ]
    ];
    for (const question of questions) {
      if (
        question &&
        !(await confirm(question[0], question[1], trans.__('Insert anyway')))
      ) {
        return false;
      }
    }
    return true;
  }

  private _key(): string {
    const { panel, state, choices } = this._notebook;
    const { source, facts } = this._cluster;
    return JSON.stringify([
      panel?.id,
      state?.cellText,
      state?.session,
      choices,
      source?.id,
      !facts
    ]);
  }

  private _result?: IInsertResult;
  private _resultKey = '';
}

export function explainRestart(): string {
  return trans.__(
    "A Spark session is live. Running the cell restarts it and discards the session's state."
  );
}
