import { Signal } from '@lumino/signaling';
import type { ISignal } from '@lumino/signaling';

import type { IPreferenceStore } from '../../panel/host';

const PREFIX = 'spark-tuner:';

/**
 * Keeps the preferences in the browser, since everyone on an HDInsight cluster shares one
 * Jupyter user, and with it Jupyter's own settings.
 */
export class BrowserPreferences implements IPreferenceStore {
  constructor() {
    // Each notebook has a page of its own.
    addEventListener('storage', () => this._changed.emit());
  }

  get values(): IPreferenceStore['values'] {
    try {
      return Object.fromEntries(
        Object.entries<string>(localStorage)
          .filter(([key]) => key.startsWith(PREFIX))
          .map(([key, text]) => [key.slice(PREFIX.length), JSON.parse(text)])
      );
    } catch (error) {
      console.warn('Spark Tuner cannot read its settings.', error);
      return {};
    }
  }

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  async set(key: string, value: unknown): Promise<void> {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  }

  private readonly _changed = new Signal<this, void>(this);
}
