import { SAMPLE_CHOICES } from '../../cluster/description/sample';
import type { IClusterFacts } from '../../sizing/facts';
import { planOf } from '../../sizing/plan';
import type { IPlan } from '../../sizing/plan';
import { sizeRequest } from '../../sizing/policy/size-and-count';
import type { ISizing } from '../../sizing/policy/size-and-count';
import type { IChoices } from '../../sizing/request';
import type { ClusterModel } from './cluster-model';
import { draftFor } from './draft';
import type { IDraft } from './draft';
import type { NotebookModel } from './notebook-model';
import type { Preferences } from './preferences';

/** A plan with what the panel draws from it. */
export interface IOutcome {
  readonly plan: IPlan;
  readonly sizing: ISizing;
  readonly draft: IDraft;
  /** The cell as it would be inserted. */
  readonly cell: string;
}

/** Derives the plan from the cluster, the notebook and the choices. It holds no state. */
export class PlanModel {
  constructor(
    private readonly _cluster: ClusterModel,
    private readonly _notebook: NotebookModel,
    private readonly _preferences: Preferences
  ) {}

  /** The user's choices over the defaults. */
  choices(): IChoices {
    const { profile, method, keepLowOverhead } = this._preferences.values;
    const isSample = this._cluster.source?.kind === 'sample';
    return {
      profile,
      method,
      keepLowOverhead,
      ...(isSample && SAMPLE_CHOICES),
      ...this._notebook.choices
    };
  }

  draft(): IDraft {
    return this._draft(this._notebook.state, this._cluster.survey);
  }

  /** Absent while there are no facts. */
  outcome(choices = this.choices()): IOutcome | undefined {
    const { facts } = this._cluster;
    return facts && this._outcome(facts, this.draft(), JSON.stringify(choices));
  }

  private readonly _draft = Private.remembered(draftFor);
  private readonly _outcome = Private.remembered(
    (facts: IClusterFacts, draft: IDraft, choices: string): IOutcome => {
      const request = {
        ...(JSON.parse(choices) as IChoices),
        ...draft.request
      };
      const sizing = sizeRequest(facts, request);
      const plan = planOf(sizing);
      return { plan, sizing, draft, cell: draft.write(plan.config) };
    }
  );
}

namespace Private {
  /** Compute again only when an argument is another one than last time. */
  export function remembered<A extends unknown[], R>(
    compute: (...args: A) => R
  ): (...args: A) => R {
    let last: { args: A; result: R } | undefined;
    return (...args) => {
      if (!last || args.some((arg, index) => arg !== last?.args[index])) {
        last = { args, result: compute(...args) };
      }
      return last.result;
    };
  }
}
