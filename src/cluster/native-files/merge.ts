import { InputError } from '../../common/input-error';
import type { Properties } from '../../common/properties';
import { trans } from '../../common/translation';
import { NODE_MEMORY, NODE_VCORES } from '../../sizing/yarn/resources';
import { wantedProperties } from '../wanted-properties';
import { baseName, depthOf } from './file';
import { expand } from './settings';
import type { ISettings } from './settings';

export const IMPERSONATION = 'livy.impersonation.enabled';
export const ALLOCATION_FILE = 'yarn.scheduler.fair.allocation.file';

/** What each program reads from its file. Anything else there has no effect. */
const PREFIX = {
  'yarn-site': 'yarn.',
  'capacity-scheduler': 'yarn.',
  'core-site': 'yarn.',
  'spark-defaults': 'spark.',
  livy: 'livy.'
};

export interface IMerged {
  /** The settings that a description needs, with `${…}` filled in. */
  readonly properties: Properties;
  /** The keys that were set, to something that only the cluster can fill in. */
  readonly unfilled: readonly string[];
  /** Everything that a `${…}` may name. */
  readonly variables: Properties;
}

/** Join the files. Where two disagree, the one nearer the top of the folder counts. */
export function mergeSettings(
  files: readonly ISettings[],
  onNote: (note: string) => void
): IMerged {
  const variablesOf = (all: readonly ISettings[]): Properties =>
    Object.fromEntries(all.flatMap(file => Object.entries(file.properties)));
  const variables = variablesOf([...files].reverse());
  const taken = new Map<string, { value: string; path: string }>();
  const unfilled: string[] = [];
  for (const file of withoutDeeperTwins(files, onNote)) {
    const { path, kind, properties } = file;
    const own = { ...variables, ...properties };
    for (const [key, written = ''] of Object.entries(properties)) {
      if (!key.startsWith(PREFIX[kind]) || !isNeeded(key)) {
        continue;
      }
      const value = expand(written, own);
      const earlier = taken.get(key);
      if (value === undefined) {
        unfilled.push(key);
        onNote(
          trans.__(
            '%1: %2 is left out, since only the cluster can fill it in.',
            path,
            key
          )
        );
      } else if (earlier && earlier.value !== value) {
        throw new InputError(
          trans.__(
            '%1 and %2 disagree on %3. Give only the one that is in force.',
            earlier.path,
            path,
            key
          )
        );
      } else {
        taken.set(key, { value, path });
      }
    }
  }
  const entries = [...taken].map(([key, { value }]) => [key, value] as const);
  return { properties: Object.fromEntries(entries), unfilled, variables };
}

function isNeeded(key: string): boolean {
  return (
    [NODE_MEMORY, NODE_VCORES, IMPERSONATION].includes(key) ||
    key in wantedProperties({ [key]: '' })
  );
}

/** A copy in a subfolder is most often a backup. */
function withoutDeeperTwins(
  files: readonly ISettings[],
  onNote: (note: string) => void
): ISettings[] {
  return files.filter(({ path, kind }) => {
    const nearer = files.find(
      each =>
        each.kind === kind &&
        baseName(each.path) === baseName(path) &&
        depthOf(each.path) < depthOf(path)
    );
    if (nearer) {
      onNote(trans.__('%1 is passed over for %2.', path, nearer.path));
    }
    return !nearer;
  });
}
