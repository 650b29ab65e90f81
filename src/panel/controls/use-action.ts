import { useState } from 'react';

import { messageOf } from '../../common/input-error';

/** Run slow work from a control, keeping its progress and its error for the view. */
export function useAction(): {
  isBusy: boolean;
  error?: string;
  run: (work: () => Promise<unknown>) => void;
} {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({
    isBusy: false
  });
  const run = (work: () => Promise<unknown>) => {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, error: messageOf(error) })
    );
  };
  return { ...state, run };
}
