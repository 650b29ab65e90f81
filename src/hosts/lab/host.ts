import { Clipboard, Dialog, showDialog } from '@jupyterlab/apputils';
import type { INotebookTracker } from '@jupyterlab/notebook';
import type { ISettingRegistry } from '@jupyterlab/settingregistry';
import type { PartialJSONValue } from '@lumino/coreutils';
import { Signal } from '@lumino/signaling';

import type {
  IConnectionList,
  IHost,
  IPreferenceStore
} from '../../panel/host';
import { Tuner } from '../../panel/model/tuner';
import { notebookOf } from './notebook';
import type { Relay } from './relay';
import { connectThrough } from './relayed-connection';

/** The panel's model, on JupyterLab's notebooks, settings and dialogs. */
export function createTuner(
  tracker: INotebookTracker,
  settings: ISettingRegistry.ISettings | undefined,
  relay: Relay,
  connectionList: IConnectionList
): Tuner {
  const currentChanged = new Signal<unknown, void>(tracker);
  tracker.currentChanged.connect(() => currentChanged.emit());
  const host: IHost = {
    notebooks: {
      get current() {
        return tracker.currentWidget
          ? notebookOf(tracker.currentWidget)
          : undefined;
      },
      currentChanged
    },
    connections: {
      list: () => relay.list(),
      connect: known => connectThrough(relay, known),
      store: relay
    },
    preferences: settings && storeOf(settings),
    confirm,
    copy: text => Clipboard.copyToSystem(text)
  };
  return new Tuner(host, connectionList);
}

function storeOf(settings: ISettingRegistry.ISettings): IPreferenceStore {
  return {
    get values() {
      return settings.composite;
    },
    changed: settings.changed,
    set: (key, value) => settings.set(key, value as PartialJSONValue)
  };
}

async function confirm(
  title: string,
  body: string,
  action: string
): Promise<boolean> {
  const { button } = await showDialog({
    title,
    body,
    buttons: [Dialog.cancelButton(), Dialog.okButton({ label: action })],
    defaultButton: 0
  });
  return button.accept;
}
