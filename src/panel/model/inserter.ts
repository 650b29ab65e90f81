import { explainLostSecrets } from '../../cell/carry-over';
import { MAGIC_NAME } from '../../cell/magic-line';
import { trans } from '../../common/translation';
import { isError } from '../../sizing/finding';
import type { Severity } from '../../sizing/finding';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { ageOf } from '../age';
import type { IHost, INotebook } from '../host';
import { changeBetween } from './cell-change';
import type { ClusterModel } from './cluster-model';
import { Model, isSame } from './model';
import type { NotebookModel } from './notebook-model';
import type { INotebookState } from './notebook-state';
import type { PlanModel } from './plan-model';
import { storeChoices } from './stored-choices';

/** What came of an insert. */
export interface IInsertResult {
  readonly severity: Severity;
  readonly message: string;
  /** What to know before running the cell, and what was mended in it. */
  readonly notes: readonly string[];
  readonly undo?: () => void;
  /** Where a size was replaced: insert again with it, fitting only the count. */
  readonly keepSize?: () => Promise<unknown>;
}

/** Puts the planned cell into the active notebook. */
export class Inserter extends Model {
  constructor(
    private readonly _cluster: ClusterModel,
    private readonly _notebook: NotebookModel,
    private readonly _plans: PlanModel,
    private readonly _confirm: IHost['confirm']
  ) {
    super();
  }

  isBusy = false;

  /** The labels of fields whose text could not be read, and so is not in the plan. */
  readonly invalidFields = new Set<string>();

  /** The last result, for as long as it still describes the notebook and the plan. */
  get result(): IInsertResult | undefined {
    return isSame(this._resultIsOf, this._circumstances())
      ? this._result
      : undefined;
  }

  /** Why nothing can be inserted into the active notebook, whatever the plan. */
  obstacle(): string | undefined {
    const { state } = this._notebook;
    if (!state) {
      return trans.__('Open a notebook to insert the cell.');
    }
    if (!state.isVisible) {
      return trans.__('Bring %1 to the front to insert the cell.', state.name);
    }
    if (state.isReadOnly) {
      return trans.__('This notebook is read-only. Copy the cell instead.');
    }
    return state.isLocked
      ? trans.__('The configuration cell is locked, so it is left alone.')
      : this._plans.draft().leftAlone;
  }

  /** What would go wrong, or be lost, when the cell is run. */
  cautions(): string[] {
    const { state, current } = this._notebook;
    const { live, facts, source } = this._cluster;
    if (!state || state.placement.magic !== 'configure') {
      return [];
    }
    const endsSession =
      live && facts?.apps
        ? facts.apps.some(app => app.role === 'replaced')
        : state.session !== undefined && !!current?.hasKernel;
    return [
      !state.usesSpark &&
        trans.__(
          'The cell needs a PySpark or Spark kernel, and would fail in this one.'
        ),
      state.usesSpark &&
        source?.kind === 'sample' &&
        trans.__('It is sized for the sample, not for your cluster.'),
      endsSession &&
        trans.__(
          "Running the cell restarts the Spark session, and discards the session's state."
        )
    ].filter(caution => caution !== false);
  }

  /**
   * Insert the plan, made from fresh facts.
   *
   * @param unchecked - A body to insert as it is, where there are no facts.
   * @returns Nothing if the user called it off.
   */
  async insert(unchecked?: ISessionBody): Promise<IInsertResult | undefined> {
    const notebook = this._notebook.current;
    if (this.isBusy || !notebook) {
      return undefined;
    }
    this.isBusy = true;
    this.emitChange();
    try {
      await notebook.ready;
      this._notebook.update();
      await this._cluster.refresh();
      this._result = await this._insertInto(notebook, unchecked);
      this._resultIsOf = this._circumstances();
      return this._result;
    } finally {
      this.isBusy = false;
      this.emitChange();
    }
  }

  private async _insertInto(
    notebook: INotebook,
    unchecked?: ISessionBody
  ): Promise<IInsertResult | undefined> {
    if (!this._refusal(notebook, unchecked) && !(await this._isConfirmed())) {
      return undefined;
    }
    // The notebook may have changed while a question was open.
    const refusal = this._refusal(notebook, unchecked);
    const config = unchecked ?? this._plans.outcome()?.plan.config;
    const { state } = this._notebook;
    if (refusal || !config || !state) {
      const message = `${trans.__('Nothing was inserted.')} ${refusal ?? ''}`;
      return { severity: 'error', message, notes: [] };
    }
    return this._write(notebook, state, config);
  }

  private _write(
    notebook: INotebook,
    state: INotebookState,
    config: ISessionBody
  ): IInsertResult {
    const { placement, cellText } = state;
    const { choices } = this._notebook;
    const draft = this._plans.draft();
    const freeNow = this._plans.outcome()?.plan.freeNow;
    const { summary, formerSize } = changeBetween(draft.present ?? {}, config);
    const text = draft.write(config);
    if (text !== cellText) {
      notebook.putCell(placement, text);
    }
    const restoreChoices = storeChoices(notebook, choices);
    // These now live in the cell, where the user's edits must win.
    this._notebook.choose({
      conf: undefined,
      queue: undefined,
      driverMemory: undefined
    });
    this._notebook.update();

    const undo = () => {
      // It may have moved since. If it was edited, it is the user's now.
      const cells = notebook.cells();
      const index =
        cells[placement.index]?.source === text
          ? placement.index
          : cells.findIndex(cell => cell.source === text);
      if (index < 0) {
        return;
      }
      if (cellText === undefined) {
        notebook.removeCell(index);
      } else {
        notebook.putCell({ index, exists: true }, cellText);
      }
      restoreChoices();
      if (this._notebook.current === notebook) {
        this._notebook.choose(choices);
      }
      this._notebook.update();
    };
    const keepSize = async () => {
      undo();
      if (formerSize && this._notebook.current === notebook) {
        this._notebook.choose(formerSize);
        await this.insert();
      }
    };
    const isShort = freeNow && freeNow.count < Number(config.numExecutors);
    const warnings = [
      ...(isShort
        ? [trans.__('Only %1 of its executors are free now.', freeNow.count)]
        : []),
      ...this.cautions()
    ];
    return {
      severity: warnings.length > 0 ? 'warning' : 'info',
      message: Private.outcome(state, text, summary),
      notes: [
        ...warnings,
        ...draft.mendsIn(config).map(mend => trans.__('Mended: %1', mend))
      ],
      undo: text === cellText ? undefined : undo,
      keepSize: formerSize && keepSize
    };
  }

  private _refusal(
    notebook: INotebook,
    unchecked?: ISessionBody
  ): string | undefined {
    this._notebook.update();
    if (this._notebook.current !== notebook) {
      return trans.__('Another notebook became active.');
    }
    const obstacle = this.obstacle();
    if (obstacle || unchecked) {
      return obstacle;
    }
    const [invalid] = this.invalidFields;
    const outcome = this._plans.outcome();
    if (!outcome) {
      return trans.__('There is no cluster to size for yet.');
    }
    return invalid
      ? trans.__('Correct "%1" first.', invalid)
      : outcome.plan.findings.find(isError)?.message;
  }

  private async _isConfirmed(): Promise<boolean> {
    const { live, readAt = 0, connectionList } = this._cluster;
    const { lostSecrets, present } = this._plans.draft();
    const freeNow = this._plans.outcome()?.plan.freeNow;
    const { settingsUnknown } = connectionList;
    const questions = [
      live?.isStale && [
        trans.__('The cluster could not be read'),
        trans.__('The plan rests on facts read %1.', ageOf(readAt))
      ],
      freeNow?.waits && [
        trans.__('Your job would have to wait'),
        freeNow.reason ?? ''
      ],
      lostSecrets.length > 0 && [
        trans.__('A secret setting would be lost'),
        explainLostSecrets(lostSecrets)
      ],
      !present &&
        !!settingsUnknown && [trans.__('Settings may be lost'), settingsUnknown]
    ];
    for (const question of questions) {
      if (
        question &&
        !(await this._confirm(
          question[0],
          question[1],
          trans.__('Insert anyway')
        ))
      ) {
        return false;
      }
    }
    return true;
  }

  private _circumstances(): unknown[] {
    const { state, choices, passingCap } = this._notebook;
    const { source, facts } = this._cluster;
    return [
      { state, choices, passingCap, id: source?.id },
      !facts,
      [...this.invalidFields]
    ];
  }

  private _result?: IInsertResult;
  private _resultIsOf: unknown[] = [];
}

namespace Private {
  export function outcome(
    { placement, cellText }: INotebookState,
    text: string,
    change: string
  ): string {
    const magic = MAGIC_NAME[placement.magic];
    if (text === cellText) {
      return trans.__('The %1 cell already holds this plan.', magic);
    }
    if (!placement.exists) {
      return trans.__(
        'Inserted the %1 cell. Run it before your Spark code.',
        magic
      );
    }
    return change
      ? trans.__(
          'Updated the %1 cell: %2. Run it to apply this.',
          magic,
          change
        )
      : trans.__('Updated the %1 cell. Run it to apply this.', magic);
  }
}
