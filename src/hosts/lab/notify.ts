import { Notification } from '@jupyterlab/apputils';

import { trans } from '../../common/translation';
import type { IInsertResult } from '../../panel/model/inserter';

/** Long enough to read a change and decide to take it back. */
const SHOWN_FOR = 15_000;
/** JupyterLab cuts a notification off at this length. */
const LONGEST = 140;

/** Say what an insert did, for when the panel is closed. */
export function notifyOfInsert(
  { severity, message, notes, undo, keepSize }: IInsertResult,
  showPanel: () => void
): void {
  const actions: [string, (() => unknown) | undefined][] = [
    [trans.__('Undo'), undo],
    [trans.__('Keep my size'), keepSize],
    [trans.__('Details'), notes.length > 0 ? showPanel : undefined]
  ];
  const firstNote = notes.at(0)?.split(/(?<=\.) /)[0];
  const withNote = firstNote ? `${message} ${firstNote}` : message;
  Notification.emit(withNote.length > LONGEST ? message : withNote, severity, {
    autoClose: SHOWN_FOR,
    actions: actions.flatMap(([label, callback]) =>
      callback ? [{ label, callback }] : []
    )
  });
}
