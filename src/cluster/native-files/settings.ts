import { isObject } from '../../common/json';
import type { IJsonObject, Json } from '../../common/json';
import type { Properties } from '../../common/properties';
import { isSecretKey } from '../../common/secrets';
import type { IService } from '../../sizing/facts';

/** `core-site` only lends its values to `${…}`. */
export type SettingsKind =
  'yarn-site' | 'capacity-scheduler' | 'spark-defaults' | 'livy' | 'core-site';

/** One of Hadoop's, Spark's or Livy's files, or its twin within a JSON file. */
export interface ISettings {
  readonly path: string;
  readonly kind: SettingsKind;
  readonly properties: Properties;
}

/** Workers that a file lists, with the settings that are theirs alone. */
export interface IWorkers {
  readonly count?: number;
  readonly properties: Properties;
}

/** What a blueprint or EMR's JSON says. Its vendor fills in what it leaves out. */
export interface IVendorCluster {
  readonly name?: string;
  readonly settings: readonly ISettings[];
  readonly workers: readonly IWorkers[];
  /** Whether Spark has defaults beyond those listed. */
  readonly hidesSparkDefaults: boolean;
  readonly services?: readonly IService[];
}

/** Hadoop's own limit on references within references. */
const MAX_EXPANSIONS = 20;
const MAX_VALUE_LENGTH = 100_000;

/** Spark's and Livy's files, which are in Java's properties format. */
export function parsePropertiesFile(text: string): Properties {
  const lines = text
    .replace(/\r\n?/g, '\n')
    .replace(/^[^\S\n]*[#!].*$/gm, '')
    .replace(/\\\n[ \t]*/g, '')
    .split('\n');
  const unescaped = (part: string) => part.replace(/\\([:= ])/g, '$1');
  return Object.fromEntries(
    lines.flatMap(line => {
      const [, key, value] =
        /^([^\s:=]+)\s*[:=]?\s*(.*)$/s.exec(line.trim()) ?? [];
      return key ? [[key, unescaped(value)]] : [];
    })
  );
}

/** A value with each `${name}` filled in, or nothing if one cannot be. */
export function expand(
  value: string,
  variables: Properties
): string | undefined {
  const valueOf = (reference: string, name: string) =>
    // The cluster's environment is unknown here, but `${env.NAME:-8}` has a default.
    /^env\.\w+:?-(.*)$/.exec(name)?.[1] ??
    (Object.hasOwn(variables, name) && !isSecretKey(name)
      ? (variables[name] ?? '').trim().slice(0, MAX_VALUE_LENGTH)
      : reference);
  let text = value;
  for (let round = 0; round < MAX_EXPANSIONS; round++) {
    text = text.replace(/\$\{([^${}\s]+)\}/, valueOf);
  }
  // Ambari's and Ansible's templates, and XML entities, are never filled in.
  return /\$\{|\{\{|&\w+;/.test(text) ? undefined : text.trim();
}

/** The objects in a list, or the one that stands in its place. */
export function objectsIn(value: Json | undefined): IJsonObject[] {
  return [value].flat().filter(isObject);
}

export function propertiesIn(value: Json | undefined): Record<string, string> {
  return Object.fromEntries(
    Object.entries(isObject(value) ? value : {}).flatMap(([key, item]) =>
      typeof item === 'object' ? [] : [[key.trim(), String(item)]]
    )
  );
}
