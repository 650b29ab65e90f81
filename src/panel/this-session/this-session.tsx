import React from 'react';

import type { ITunerProps } from '../props';
import { RunReview } from './review/review';

/** What became of the notebook's session, and what to try next. */
export function ThisSession({ tuner }: ITunerProps): JSX.Element {
  return <RunReview tuner={tuner} />;
}
