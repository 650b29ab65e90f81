import type { IChoices } from '../sizing/request';
import type { IOutcome } from './model/plan-model';
import type { Source } from './model/sources';
import type { Tuner } from './model/tuner';

export interface ITunerProps {
  readonly tuner: Tuner;
}

/** What a view of the plan gets. */
export interface IPlanProps extends IOutcome, ITunerProps {
  readonly choose: (change: IChoices) => void;
}

/** The form that is open in place of the plan. */
export interface IOpenForm {
  readonly kind: 'connect' | 'describe';
  readonly editing?: Source;
}

export interface IOpenerProps extends ITunerProps {
  readonly open: (form: IOpenForm) => void;
}
