import type { XmlElement } from '@rgrove/parse-xml';

import { InputError } from '../../common/input-error';
import type { IJsonObject, Json } from '../../common/json';
import { trans } from '../../common/translation';
import { parseJsonFile } from '../json-file';
import { readBlueprint } from './blueprint';
import { readEmr } from './emr';
import { baseName, depthOf, within } from './file';
import type { ITextFile } from './file';
import { kindOf } from './recognise';
import { objectsIn, parsePropertiesFile } from './settings';
import type { ISettings, IVendorCluster, SettingsKind } from './settings';
import { hadoopProperties, parseXmlFile } from './xml';

/** What a set of files holds, the ones nearest the top of their folder first. */
export interface IContents {
  readonly settings: readonly ISettings[];
  readonly allocations: readonly ITextFile[];
  readonly vendor?: IVendorCluster;
  /** The hosts in Hadoop's `workers` file. */
  readonly workerCount?: number;
  /** The files that were taken. */
  readonly paths: readonly string[];
}

export function readFiles(files: readonly ITextFile[]): IContents {
  const settings: ISettings[] = [];
  const allocations: ITextFile[] = [];
  const blueprints: { path: string; json: IJsonObject }[] = [];
  const vendors: [path: string, IVendorCluster][] = [];
  const paths: string[] = [];
  let workerCount: number | undefined;
  const inOrder = [...files].sort(
    (a, b) => depthOf(a.path) - depthOf(b.path) || (a.path < b.path ? -1 : 1)
  );
  for (const { path, text } of inOrder) {
    const kind = kindOf({ path, text }, files.length === 1);
    const json = () =>
      within(path, () => (parseJsonFile(text) ?? null) as Json);
    switch (kind) {
      case 'hadoop-xml':
        settings.push(
          hadoopSettings(
            path,
            within(path, () => parseXmlFile(text))
          )
        );
        break;
      case 'allocations':
        allocations.push({ path, text });
        break;
      case 'spark-defaults':
      case 'livy':
        settings.push({ path, kind, properties: parsePropertiesFile(text) });
        break;
      case 'blueprint':
        blueprints.push(
          ...objectsIn(json()).map(each => ({ path, json: each }))
        );
        break;
      case 'emr':
        vendors.push([path, readEmr(path, json())]);
        break;
      case 'workers':
        workerCount ??= hostsIn(text);
        break;
      default:
        continue;
    }
    paths.push(path);
  }
  // A cluster's template names its blueprint, where a blueprint has "Blueprints".
  const template = blueprints.find(
    each => typeof each.json.blueprint === 'string'
  );
  for (const { path, json } of blueprints.filter(each => each !== template)) {
    vendors.push([path, readBlueprint(path, json, template?.json)]);
  }
  const telling = vendors.filter(
    ([, each]) => each.settings.length + each.workers.length > 0
  );
  if (telling.length > 1) {
    throw new InputError(
      trans.__(
        '%1 and %2 each describe a cluster. Give one of them.',
        telling[0][0],
        telling[1][0]
      )
    );
  }
  const vendor = (telling.at(0) ?? vendors.at(0))?.[1];
  return {
    settings: [...settings, ...(vendor?.settings ?? [])],
    allocations,
    vendor,
    workerCount,
    paths
  };
}

function hadoopSettings(path: string, root: XmlElement): ISettings {
  const properties = hadoopProperties(root);
  const name = baseName(path).toLowerCase();
  const keys = Object.keys(properties);
  const isSite =
    name.includes('yarn-site') ||
    keys.some(key => /^yarn\.(nodemanager|resourcemanager)\./.test(key));
  const kind: SettingsKind =
    name === 'core-site.xml'
      ? 'core-site'
      : isSite
        ? 'yarn-site'
        : 'capacity-scheduler';
  return { path, kind, properties };
}

/** Hadoop ships this file with "localhost" alone, which says nothing. */
function hostsIn(text: string): number | undefined {
  const hosts = new Set(text.replace(/#.*/g, '').match(/\S+/g));
  return hosts.size === Number(hosts.has('localhost')) ? undefined : hosts.size;
}
