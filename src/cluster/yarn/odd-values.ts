import * as v from 'valibot';

import { maybe } from '../shapes';
import { wrapped } from './replies';

// YARN writes "NaN" and "INF" for some figures of an idle or empty queue. One
// such value must not cost the whole tree.

export function ifSensible<T extends v.GenericSchema>(schema: T) {
  return v.fallback(maybe(schema), undefined);
}

export function listOf<T extends v.GenericSchema>(key: string, item: T) {
  return v.fallback(wrapped(key, item), []);
}
