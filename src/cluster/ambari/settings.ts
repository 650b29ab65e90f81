import { MASK, isSecretKey, maskEmbedded } from '../../common/secrets';
import { isDefaultGroup } from './replies';
import type { ConfigVersion } from './replies';

/** One saved setting, safe to show. */
export interface ISetting {
  /** The config type, with the config group's name unless it is the default. */
  readonly file: string;
  readonly key: string;
  readonly value: string;
}

export interface ISettingChange extends Omit<ISetting, 'value'> {
  readonly before?: string;
  readonly after?: string;
}

export function settingsOf(version: ConfigVersion): ISetting[] {
  const group = isDefaultGroup(version) ? '' : ` (${version.group_name})`;
  return version.configurations.flatMap(({ type, properties }) =>
    Object.entries(properties).map(([key, value]) => ({
      file: type + group,
      key,
      value: isSecretKey(key) ? MASK : maskEmbedded(value)
    }))
  );
}

export function changesBetween(
  older: ConfigVersion,
  newer: ConfigVersion
): ISettingChange[] {
  const changes = new Map<string, ISettingChange>();
  const note = (version: ConfigVersion, side: 'before' | 'after') => {
    for (const { file, key, value } of settingsOf(version)) {
      const id = `${file} ${key}`;
      changes.set(id, { ...changes.get(id), file, key, [side]: value });
    }
  };
  note(older, 'before');
  note(newer, 'after');
  return [...changes.values()].filter(({ before, after }) => before !== after);
}
