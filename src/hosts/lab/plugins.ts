import { ILayoutRestorer } from '@jupyterlab/application';
import type {
  JupyterFrontEnd,
  JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import {
  EditorExtensionRegistry,
  IEditorExtensionRegistry
} from '@jupyterlab/codemirror';
import { INotebookTracker } from '@jupyterlab/notebook';
import { ISettingRegistry } from '@jupyterlab/settingregistry';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';
import { Token } from '@lumino/coreutils';

import { trans, useTranslations } from '../../common/translation';
import { Relay } from '../../panel/model/relay';
import type { Tuner } from '../../panel/model/tuner';
import { ISparkTuner } from '../../tokens';
import { tunerIcon } from './icon';
import { SIDEBAR_ID, Sidebar } from './sidebar';
import { watchForMagic } from './watch-for-magic';

const PLUGIN_ID = 'jupyterlab-spark-tuner:plugin';

namespace CommandIDs {
  export const insert = 'spark-tuner:insert-config';
  export const showPanel = 'spark-tuner:show-panel';
}

/** Loads the model on first use, so that JupyterLab's start pays for none of it. */
type TunerLoader = () => Promise<Tuner>;
const ITunerLoader = new Token<TunerLoader>(
  'jupyterlab-spark-tuner:ITunerLoader',
  "Gives Spark Tuner's own plugins their shared model."
);

const model: JupyterFrontEndPlugin<TunerLoader> = {
  id: PLUGIN_ID,
  description: "Holds Spark Tuner's model and settings.",
  provides: ITunerLoader,
  requires: [INotebookTracker],
  optional: [ISettingRegistry, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    tracker: INotebookTracker,
    registry: ISettingRegistry | null,
    translator: ITranslator | null
  ) => {
    useTranslations(
      (translator ?? nullTranslator).load('jupyterlab_spark_tuner')
    );
    const load = async () => {
      const relay = new Relay(app.serviceManager.serverSettings);
      const [survey, { Tuner }, settings] = await Promise.all([
        relay.survey(),
        import('../../panel/model/tuner'),
        registry?.load(PLUGIN_ID).catch((reason: unknown) => {
          console.warn('Spark Tuner runs on its default settings.', reason);
          return undefined;
        })
      ]);
      return new Tuner({ tracker, settings, relay, survey });
    };
    let tuner: Promise<Tuner> | undefined;
    return () =>
      (tuner ??= load().catch((reason: unknown) => {
        // The server may be back by the next try.
        tuner = undefined;
        throw reason;
      }));
  }
};

const service: JupyterFrontEndPlugin<ISparkTuner> = {
  id: 'jupyterlab-spark-tuner:service',
  description: 'Lets other extensions ask for a plan.',
  autoStart: true,
  provides: ISparkTuner,
  requires: [ITunerLoader],
  activate: (_: JupyterFrontEnd, loadTuner: TunerLoader) => ({
    plan: async choices => (await loadTuner()).freshPlan(choices)
  })
};

const sidebar: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-spark-tuner:sidebar',
  description: 'Adds the Spark Tuner sidebar and its commands.',
  autoStart: true,
  requires: [ITunerLoader, INotebookTracker],
  optional: [ICommandPalette, ILayoutRestorer],
  activate: (
    app: JupyterFrontEnd,
    loadTuner: TunerLoader,
    tracker: INotebookTracker,
    palette: ICommandPalette | null,
    restorer: ILayoutRestorer | null
  ) => {
    const { commands, shell } = app;
    const panel = new Sidebar(loadTuner);
    shell.add(panel, 'left', { rank: 450 });
    restorer?.add(panel, SIDEBAR_ID);
    const showPanel = () => shell.activateById(SIDEBAR_ID);

    const describedBy = { args: { type: 'object', properties: {} } };
    commands.addCommand(CommandIDs.showPanel, {
      label: trans.__('Open Spark Tuner'),
      describedBy,
      execute: showPanel
    });
    commands.addCommand(CommandIDs.insert, {
      label: trans.__('Insert tuned config'),
      caption: trans.__('Insert tuned config'),
      icon: args => (args.toolbar ? tunerIcon : undefined),
      describedBy,
      isEnabled: () => tracker.currentWidget !== null,
      execute: async () => {
        const needsAttention = await (await loadTuner()).inserter.insert();
        if (needsAttention && !panel.isVisible) {
          showPanel();
        }
      }
    });
    const updateCommands = () =>
      commands.notifyCommandChanged(CommandIDs.insert);
    tracker.currentChanged.connect(updateCommands);
    for (const command of Object.values(CommandIDs)) {
      palette?.addItem({ command, category: trans.__('Spark Tuner') });
    }
  }
};

const lint: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-spark-tuner:lint',
  description: 'Checks sparkmagic configuration cells as they are typed.',
  autoStart: true,
  requires: [ITunerLoader, IEditorExtensionRegistry],
  activate: (
    _: JupyterFrontEnd,
    loadTuner: TunerLoader,
    editors: IEditorExtensionRegistry
  ) => {
    editors.addExtension({
      name: 'spark-tuner-lint',
      factory: ({ model: cell }) =>
        'type' in cell && cell.type === 'code'
          ? EditorExtensionRegistry.createImmutableExtension(
              watchForMagic(async () => {
                const [{ configureLinter }, tuner] = await Promise.all([
                  import('./lint'),
                  loadTuner()
                ]);
                return configureLinter(tuner.judgeOf(cell));
              })
            )
          : null
    });
  }
};

export default [model, service, sidebar, lint];
