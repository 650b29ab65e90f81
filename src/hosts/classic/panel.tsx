// The script that the first click fetches: the panel, on classic Notebook's page.
import { Signal } from '@lumino/signaling';
import React from 'react';
import { createRoot } from 'react-dom/client';

import { trans } from '../../common/translation';
import { CellFindings } from '../../panel/cell-findings';
import type { IHost } from '../../panel/host';
import { Tuner } from '../../panel/model/tuner';
import { Panel } from '../../panel/panel';
import { PageConnections } from './connections';
import { showDialog } from './dialogs';
import { Dock } from './dock';
import { ClassicNotebook } from './notebook';
import type { IJupyter } from './page';
import { BrowserPreferences } from './preferences';

export function createDock(jupyter: IJupyter, button: HTMLElement): Dock {
  const host: IHost = {
    notebooks: {
      current: new ClassicNotebook(jupyter.notebook),
      // A page never shows another notebook.
      currentChanged: new Signal<unknown, void>(jupyter)
    },
    connections: new PageConnections(jupyter.notebook),
    preferences: new BrowserPreferences(),
    confirm: async (title, body, action) =>
      (await showDialog(jupyter, title, body, [trans.__('Cancel'), action])) ===
      action,
    copy
  };
  const loading = host.connections.list().then(list => new Tuner(host, list));
  const dock = new Dock(
    button,
    isOpen => void loading.then(tuner => tuner.setVisible(isOpen))
  );
  void loading.then(tuner =>
    createRoot(dock.content).render(
      <Panel tuner={tuner}>
        <CellFindings tuner={tuner} />
      </Panel>
    )
  );
  return dock;
}

/** Unlike `navigator.clipboard`, this also works on plain HTTP. */
function copy(text: string): void {
  const onCopy = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    // The notebook would put its selected cells there.
    event.stopPropagation();
  };
  addEventListener('copy', onCopy, true);
  document.execCommand('copy');
  removeEventListener('copy', onCopy, true);
}
