import { isObject } from '../../common/json';
import type { Json } from '../../common/json';
import { objectsIn, propertiesIn } from './settings';
import type { IVendorCluster, SettingsKind } from './settings';

const KINDS = new Map<unknown, SettingsKind>([
  ['yarn-site', 'yarn-site'],
  ['capacity-scheduler', 'capacity-scheduler'],
  ['spark-defaults', 'spark-defaults'],
  ['livy-conf', 'livy'],
  ['core-site', 'core-site']
]);

/** EMR's list of classifications: alone, in a request, or as `describe-cluster` prints it. */
export function readEmr(path: string, json: Json): IVendorCluster {
  const cluster = field(json, 'Cluster') ?? json;
  const classified = (owner: Json) =>
    objectsIn(field(owner, 'Configurations') ?? owner).flatMap(each => {
      const kind = KINDS.get(field(each, 'Classification'));
      const properties = propertiesIn(
        field(each, 'Properties') ?? field(each, 'ConfigurationProperties')
      );
      return kind ? [{ path, kind, properties }] : [];
    });
  const groups = field(
    field(cluster, 'Instances') ?? cluster,
    'InstanceGroups'
  );
  const name = field(cluster, 'Name');
  return {
    name: typeof name === 'string' ? name : undefined,
    settings: classified(cluster),
    workers: objectsIn(groups)
      .filter(
        group => (group.InstanceGroupType ?? group.InstanceRole) !== 'MASTER'
      )
      .map(group => {
        const count = group.RequestedInstanceCount ?? group.InstanceCount;
        return {
          count: typeof count === 'number' ? count : undefined,
          properties:
            classified(group).find(each => each.kind === 'yarn-site')
              ?.properties ?? {}
        };
      }),
    // Among them an overhead of 18.75%, and a driver sized by the machine.
    hidesSparkDefaults: true
  };
}

/** The console writes EMR's names in lower case, and the API in upper. */
function field(owner: Json | undefined, name: string): Json | undefined {
  return isObject(owner)
    ? (owner[name] ?? owner[name.toLowerCase()])
    : undefined;
}
