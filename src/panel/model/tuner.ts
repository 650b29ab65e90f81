import type { INotebookTracker } from '@jupyterlab/notebook';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import { VDomModel } from '@jupyterlab/ui-components';

import type { ICellJudge } from '../../hosts/lab/lint';
import type { IPlan } from '../../sizing/plan';
import { withSizesFromConf } from '../../sizing/policy/cell-body';
import { validateChoices } from '../../sizing/request';
import type { IChoices } from '../../sizing/request';
import { judgeOf } from './cell-judge';
import { ClusterModel } from './cluster-model';
import { Inserter } from './inserter';
import { NotebookModel } from './notebook-model';
import { PlanModel } from './plan-model';
import { Preferences } from './preferences';
import type { ISurvey, Relay } from './relay';
import { ReviewModel } from './review-model';
import { SessionProbe } from './session-probe';

/** Joins the panel's models. Its `stateChanged` stands for any of theirs. */
export class Tuner extends VDomModel {
  constructor({ tracker, settings, relay, survey }: Tuner.IOptions) {
    super();
    this._tracker = tracker;
    this._preferences = new Preferences(settings);
    this.cluster = new ClusterModel(relay, survey, this._preferences);
    this.notebook = new NotebookModel(tracker);
    this.plans = new PlanModel(this.cluster, this.notebook, this._preferences);
    this.probe = new SessionProbe(this.cluster, this.notebook);
    this.inserter = new Inserter(this.cluster, this.notebook, this.plans);
    this.review = new ReviewModel(
      this.cluster,
      this.notebook,
      this.plans,
      this.inserter
    );
    for (const part of [
      this.cluster,
      this.notebook,
      this.inserter,
      this.review
    ]) {
      part.stateChanged.connect(this._onChange, this);
    }
    this._followNotebook();
  }

  readonly cluster: ClusterModel;
  readonly notebook: NotebookModel;
  readonly plans: PlanModel;
  readonly probe: SessionProbe;
  readonly inserter: Inserter;
  readonly review: ReviewModel;

  /** Counts the changes, so that a view can tell whether it is behind. */
  revision = 0;

  setVisible(isVisible: boolean): void {
    this.notebook.isWatched = isVisible;
    this.notebook.update();
    this.cluster.setVisible(isVisible);
  }

  async freshPlan(asked: IChoices = {}): Promise<IPlan | undefined> {
    const choices = withSizesFromConf(asked);
    validateChoices(choices);
    this.notebook.update();
    await this.cluster.refresh();
    return this.plans.outcome({ ...this.plans.choices(), ...choices })?.plan;
  }

  judgeOf(cell: object): ICellJudge {
    return judgeOf(cell, this._tracker, this.cluster, this._preferences);
  }

  dispose(): void {
    [this.cluster, this.notebook, this.inserter, this.review].forEach(part =>
      part.dispose()
    );
    super.dispose();
  }

  private _onChange(sender: object): void {
    if (sender === this.notebook) {
      this._followNotebook();
    }
    this.revision++;
    this.stateChanged.emit();
  }

  private _followNotebook(): void {
    const { kernelName = '', session } = this.notebook.state ?? {};
    const followed = JSON.stringify([kernelName, session]);
    if (followed !== this._followed) {
      this._followed = followed;
      this.cluster.follow(kernelName, session);
    }
  }

  private _followed = '';
  private readonly _tracker: INotebookTracker;
  private readonly _preferences: Preferences;
}

export namespace Tuner {
  export interface IOptions {
    readonly tracker: INotebookTracker;
    readonly settings?: ISettingRegistry.ISettings;
    readonly relay: Relay;
    readonly survey: ISurvey;
  }
}
