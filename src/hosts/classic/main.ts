// All that loads with a notebook's page: a button, which fetches the rest when it is clicked.
import { trans } from '../../common/translation';
import { explainFailedLoad } from '../../panel/failed-load';
import { showDialog } from './dialogs';
import type { Dock } from './dock';
import { loadModule } from './page';
import type { IJupyter } from './page';
import type * as PanelModule from './panel';

const FOLDER = 'nbextensions/spark-tuner';

/** Called by classic Notebook. */
export async function load_ipython_extension(): Promise<void> {
  const jupyter = await loadModule<IJupyter>('base/js/namespace');
  const label = trans.__('Spark Tuner');
  let dock: Promise<Dock> | undefined;
  const toggle = async () => {
    try {
      (await (dock ??= loadDock(jupyter, button))).toggle();
    } catch (error) {
      // The server may be back by the next click.
      dock = undefined;
      console.error(error);
      await showDialog(jupyter, label, explainFailedLoad(), [
        trans.__('Close')
      ]);
    }
  };
  const action = jupyter.keyboard_manager.actions.register(
    {
      help: trans.__('Open Spark Tuner'),
      icon: 'fa-sliders',
      handler: () => void toggle()
    },
    'show-panel',
    'spark-tuner'
  );
  const [group] = Array.from(
    jupyter.toolbar.add_buttons_group([{ action, label }])
  );
  const button = group.querySelector('button') ?? group;
  // The icon's glyph would otherwise be read out as part of the name.
  button.setAttribute('aria-label', label);
  button.setAttribute('aria-expanded', 'false');
}

async function loadDock(jupyter: IJupyter, button: HTMLElement): Promise<Dock> {
  const [{ createDock }] = await Promise.all([
    loadModule<typeof PanelModule>(`${FOLDER}/panel`),
    loadStyle(`${jupyter.notebook.base_url}${FOLDER}/panel.css`)
  ]);
  return createDock(jupyter, button);
}

function loadStyle(href: string): Promise<unknown> {
  return new Promise((onload, onerror) => {
    const link = document.createElement('link');
    Object.assign(link, { rel: 'stylesheet', href, onload, onerror });
    document.head.append(link);
  });
}
