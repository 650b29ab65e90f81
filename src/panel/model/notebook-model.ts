import type { INotebookTracker, NotebookPanel } from '@jupyterlab/notebook';
import { VDomModel } from '@jupyterlab/ui-components';
import { Debouncer } from '@lumino/polling';
import { Signal } from '@lumino/signaling';

import { stateOf } from '../../hosts/lab/state';
import type { INotebookState } from '../../hosts/lab/state';
import type { IChoices } from '../../sizing/request';
import { loadChoices } from './stored-choices';

const TYPING_PAUSE = 200;

/** The active notebook, and the choices made for it. */
export class NotebookModel extends VDomModel {
  constructor(private readonly _tracker: INotebookTracker) {
    super();
    _tracker.currentChanged.connect(this._onCurrentChanged, this);
    this._onCurrentChanged();
  }

  panel?: NotebookPanel;
  state?: INotebookState;

  /** Edits are followed only while someone is looking. */
  isWatched = false;

  /** What the user has chosen: since the page loaded, or else at the last insert. */
  get choices(): IChoices {
    const { panel } = this;
    return this._choices.get(panel ?? this) ?? this._stored;
  }

  choose(change: IChoices): void {
    const before = this.choices;
    const conf = change.conf && { conf: { ...before.conf, ...change.conf } };
    this._choices.set(this.panel ?? this, { ...before, ...change, ...conf });
    this.stateChanged.emit();
  }

  /** Read the notebook again. */
  update(): void {
    const { panel } = this;
    const state =
      panel?.context.isReady && !panel.isDisposed ? stateOf(panel) : undefined;
    const stored = state && panel?.model ? loadChoices(panel.model) : {};
    const key = JSON.stringify([panel?.id, state, stored]);
    if (key !== this._key) {
      this._key = key;
      this.state = state;
      this._stored = stored;
      this.stateChanged.emit();
    }
  }

  dispose(): void {
    this._debouncer.dispose();
    super.dispose();
  }

  private _onCurrentChanged(): void {
    const { panel: before } = this;
    for (const sender of before ? [before.model, before.sessionContext] : []) {
      if (sender) {
        Signal.disconnectBetween(sender, this);
      }
    }
    const panel = (this.panel = this._tracker.currentWidget ?? undefined);
    panel?.model?.contentChanged.connect(this._onEdit, this);
    panel?.sessionContext.kernelChanged.connect(this._onEdit, this);
    if (panel && !panel.context.isReady) {
      void panel.context.ready.then(() => this.update());
    }
    this.update();
  }

  private _onEdit(): void {
    if (this.isWatched) {
      void this._debouncer.invoke();
    }
  }

  private _key = '';
  private _stored: IChoices = {};
  /** Keyed by the model itself while no notebook is open. */
  private readonly _choices = new WeakMap<object, IChoices>();
  private readonly _debouncer = new Debouncer(
    () => this.update(),
    TYPING_PAUSE
  );
}
