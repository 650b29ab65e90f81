import { useCallback, useSyncExternalStore } from 'react';

import type { Model } from '../model/model';

/** Draw a view again whenever its model changes. */
export function useModel(model: Model & { readonly revision: number }): void {
  const subscribe = useCallback(
    (notify: () => void) => {
      model.stateChanged.connect(notify);
      return () => model.stateChanged.disconnect(notify);
    },
    [model]
  );
  useSyncExternalStore(subscribe, () => model.revision);
}
