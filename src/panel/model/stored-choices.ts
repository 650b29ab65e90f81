import { isObject } from '../../common/json';
import { ALLOCATIONS, MAX_APPS, METHODS, PROFILES } from '../../sizing/request';
import type { IChoices } from '../../sizing/request';
import type { INotebook } from '../host';

const METADATA_KEY = 'spark_tuner';
const VERSION = 1;

const isCount = (most: number) => (value: unknown) =>
  Number.isInteger(value) && Number(value) > 0 && Number(value) <= most;
const isOneOf = (allowed: readonly unknown[]) => (value: unknown) =>
  allowed.includes(value);
const isFlag = isOneOf([true, false]);

/**
 * The choices that are stored, with what each may be. The queue, the driver's
 * size and Spark settings are in the cell itself, where an edit must win.
 */
const STORED: Partial<Record<keyof IChoices, (value: unknown) => boolean>> = {
  apps: isCount(MAX_APPS),
  profile: isOneOf(PROFILES),
  executorMemory: isCount(2 ** 30),
  executorCores: isCount(2 ** 20),
  maxExecutors: isCount(2 ** 30),
  oversubscribeCpu: isFlag,
  method: isOneOf(METHODS),
  keepLowOverhead: isFlag,
  allocation: isOneOf(ALLOCATIONS),
  stragglers: isFlag,
  largeFiles: isFlag
};

type Metadata = Pick<INotebook, 'getMetadata' | 'setMetadata'>;

function storable(choices: object): IChoices {
  return Object.fromEntries(
    Object.entries(choices).filter(
      ([name, value]) =>
        Object.hasOwn(STORED, name) && STORED[name as keyof IChoices]?.(value)
    )
  );
}

/** A notebook's choices. An impossible one is passed over, not the rest with it. */
export function loadChoices(notebook: Metadata): IChoices {
  const stored = notebook.getMetadata(METADATA_KEY);
  return isObject(stored) &&
    stored.version === VERSION &&
    isObject(stored.choices)
    ? storable(stored.choices)
    : {};
}

/** @returns A function that puts back what was stored before. */
export function storeChoices(
  notebook: Metadata,
  choices: IChoices
): () => void {
  const stored = notebook.getMetadata(METADATA_KEY);
  // What a newer release wrote is not ours to overwrite.
  if (!isObject(stored) || !(Number(stored.version) > VERSION)) {
    notebook.setMetadata(METADATA_KEY, {
      version: VERSION,
      choices: storable(choices)
    });
  }
  return () => notebook.setMetadata(METADATA_KEY, stored);
}
