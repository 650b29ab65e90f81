import { carriedOver } from '../../cell/carry-over';
import type { ISparkmagicSettings } from '../../cell/carry-over';
import { explainUnreadable, readCell } from '../../cell/read';
import { updateCell, writeCell } from '../../cell/write';
import type { INotebookState } from '../../hosts/lab/state';
import type { IRequest } from '../../sizing/request';
import type { ISessionBody } from '../../sizing/spark/livy-body';

/** What a new cell starts from: the notebook's present cell, over config.json. */
export interface IDraft {
  readonly request: Pick<IRequest, 'kept' | 'underlying'>;
  /** The present cell's settings. */
  readonly present?: ISessionBody;
  /** Why the present cell must be left alone. */
  readonly unreadable?: string;
  /** What an update would mend in it. */
  readonly mended: readonly string[];
  readonly lostSecrets: readonly string[];
  /** The cell's text once it holds `config`. */
  write(config: ISessionBody): string;
}

export function draftFor(
  notebook: INotebookState | undefined,
  settings: ISparkmagicSettings = {}
): IDraft {
  const text = notebook?.cellText;
  // A magic with nothing under it has no settings to lose.
  const isBare = text !== undefined && /^\s*%%[a-z -]+\s*$/.test(text);
  const reading = text === undefined || isBare ? undefined : readCell(text);
  const plain = reading?.plain;
  const { kept, lostSecrets } = carriedOver(plain?.body ?? {}, settings);
  return {
    request: { kept, underlying: settings.sessionConfigsDefaults },
    present: plain?.body,
    unreadable:
      reading && !plain ? explainUnreadable(reading.findings) : undefined,
    mended: plain?.mended ?? [],
    lostSecrets,
    write: config =>
      plain
        ? updateCell(plain.text, config)
        : writeCell(config, notebook?.placement.magic)
  };
}
