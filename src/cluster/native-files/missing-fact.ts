import { InputError } from '../../common/input-error';

/** The files lack something that the user can supply, under the option `lacks`. */
export class MissingFact extends InputError {
  constructor(
    readonly lacks: 'nodes' | 'nodeMemory',
    message: string
  ) {
    super(message);
  }
}
