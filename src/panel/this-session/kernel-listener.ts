// Loaded at JupyterLab's start, so this file imports next to nothing.
import { findMagic } from '../../cell/detect';
import type { ISessionRef } from '../../cluster/apps';
import { failureIn, isStartNotice, tickedSession } from '../../session/outputs';
import type { ICellOutput } from '../../session/outputs';

/** sparkmagic prints one warning and one error; a chatty job prints thousands. */
const ERRORS_KEPT = 4;

/** What a kernel has just told of its Spark session. */
export type SessionNews =
  | { readonly kind: 'starting'; readonly configuration?: string }
  | { readonly kind: 'ready'; readonly ref: ISessionRef }
  | { readonly kind: 'failed'; readonly error: string }
  | { readonly kind: 'restarted' }
  /** The notebook was opened on a kernel that was already running. */
  | { readonly kind: 'resumed' };

/** Picks the news of a session out of what one notebook's kernel runs and prints. */
export class KernelListener {
  constructor(private readonly _tell: (news: SessionNews) => void) {}

  ran(code: string): void {
    this._code = code;
    this._errors = [];
    if (findMagic(code)) {
      this._configuration = code;
    }
  }

  printed(output: ICellOutput): void {
    const ref = tickedSession(output);
    if (ref) {
      this._tell({ kind: 'ready', ref });
    } else if (isStartNotice(output)) {
      this._tell({ kind: 'starting', configuration: this._configuration });
    } else if (output.name === 'stderr' || output.output_type === 'error') {
      this._errors = [...this._errors, output].slice(-ERRORS_KEPT);
      const error = failureIn(this._code, this._errors);
      if (error) {
        this._tell({ kind: 'failed', error });
      }
    }
  }

  /** The kernel was restarted, changed or shut down, which ends its session. */
  restarted(): void {
    this._configuration = undefined;
    this._tell({ kind: 'restarted' });
  }

  private _code = '';
  private _configuration?: string;
  private _errors: ICellOutput[] = [];
}
