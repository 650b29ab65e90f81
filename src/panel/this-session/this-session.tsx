import React from 'react';

import type { ITunerProps } from '../props';
import { RunReview } from './review/review';
import { PastedLog, SessionView } from './session-view';

/** What became of the notebook's session, and what to try next. */
export function ThisSession({ tuner }: ITunerProps): JSX.Element {
  return (
    <>
      <SessionView tuner={tuner} />
      <RunReview tuner={tuner} />
      <PastedLog tuner={tuner} />
    </>
  );
}
