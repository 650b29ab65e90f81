import { Compartment } from '@codemirror/state';
import type { Extension } from '@codemirror/state';
import { ViewPlugin } from '@codemirror/view';
import type { EditorView } from '@codemirror/view';

import { HEAD_LENGTH, findMagic } from '../../cell/detect';

/**
 * Add an extension to an editor once it holds a configuration cell. Until then
 * the editor pays one look at its first lines per edit, and nothing is loaded.
 */
export function watchForMagic(load: () => Promise<Extension>): Extension {
  const slot = new Compartment();
  const watcher = ViewPlugin.define((view: EditorView) => {
    let isLoaded = false;
    let isGone = false;
    const look = () => {
      if (!isLoaded && findMagic(view.state.sliceDoc(0, HEAD_LENGTH))) {
        isLoaded = true;
        void load().then(extension => {
          if (!isGone) {
            view.dispatch({ effects: slot.reconfigure(extension) });
          }
        });
      }
    };
    look();
    return {
      update: ({ docChanged }) => docChanged && look(),
      destroy: () => (isGone = true)
    };
  });
  return [watcher, slot.of([])];
}
