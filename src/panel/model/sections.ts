import { Model } from './model';

const STORAGE_KEY = 'jupyterlab-spark-tuner:open-sections';

export type SectionId = 'session' | 'why' | 'cell' | 'cluster';

/** Which of the panel's sections are unfolded. The browser remembers them. */
export class Sections extends Model {
  /** The section to scroll to when it is next drawn. */
  revealed?: SectionId;

  isOpen(id: SectionId): boolean {
    return this._open.has(id);
  }

  setOpen(id: SectionId, isOpen: boolean): void {
    if (isOpen !== this.isOpen(id)) {
      this._open[isOpen ? 'add' : 'delete'](id);
      Private.withStorage(storage =>
        storage.setItem(STORAGE_KEY, [...this._open].join())
      );
      this.emitChange();
    }
  }

  reveal(id: SectionId): void {
    this.revealed = id;
    this.setOpen(id, true);
    this.emitChange();
  }

  private readonly _open = new Set(
    Private.withStorage(storage => storage.getItem(STORAGE_KEY)?.split(','))
  );
}

namespace Private {
  /** A browser may be set to refuse storage, and the sections then start folded. */
  export function withStorage<T>(use: (storage: Storage) => T): T | undefined {
    try {
      return use(window.localStorage);
    } catch {
      return undefined;
    }
  }
}
