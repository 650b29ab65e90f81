import { isObject } from '../../common/json';
import type { IJsonObject } from '../../common/json';
import type { Properties } from '../../common/properties';
import { objectsIn, propertiesIn } from './settings';
import type { IVendorCluster, SettingsKind } from './settings';

/** Each config type's properties, such as `yarn-site`'s. */
type Saved = ReadonlyMap<string, Properties>;

/**
 * An Ambari blueprint.
 *
 * @param template - The request that made a cluster of it, which lists the hosts.
 */
export function readBlueprint(
  path: string,
  blueprint: IJsonObject,
  template: IJsonObject = {}
): IVendorCluster {
  const groups = objectsIn(blueprint.host_groups).map(group => {
    const mapped = objectsIn(template.host_groups).find(
      each => each.name === group.name
    );
    return {
      components: objectsIn(group.components).map(each => String(each.name)),
      count: hostCount(
        mapped?.hosts ?? mapped?.host_count ?? group.cardinality
      ),
      saved: savedIn([blueprint, template, group, mapped ?? {}])
    };
  });
  const common = savedIn([blueprint, template]);
  // A group's own settings count where it holds the server that reads them.
  const savedFor = (component: RegExp) =>
    groups.find(group => group.components.some(name => component.test(name)))
      ?.saved ?? common;
  const yarn = savedFor(/^RESOURCEMANAGER$/);
  const livy = savedFor(/^LIVY\d*_SERVER$/);
  const parts: [SettingsKind, Properties | undefined][] = [
    ['core-site', common.get('core-site')],
    ['yarn-site', yarn.get('yarn-site')],
    ['capacity-scheduler', yarn.get('capacity-scheduler')],
    ['spark-defaults', newest(livy, /^spark\d*-defaults$/)],
    ['livy', newest(livy, /^livy\d*-conf$/)]
  ];
  const name = objectsIn(blueprint.Blueprints).at(0)?.blueprint_name;
  return {
    name: typeof name === 'string' ? name : undefined,
    settings: parts.flatMap(([kind, properties]) =>
      properties ? [{ path, kind, properties }] : []
    ),
    workers: groups
      .filter(group => group.components.includes('NODEMANAGER'))
      .map(({ count, saved }) => ({
        count,
        properties: saved.get('yarn-site') ?? {}
      })),
    hidesSparkDefaults: false
  };
}

/** A cardinality such as "1+" or "ALL" is no count. */
function hostCount(hosts: unknown): number | undefined {
  if (Array.isArray(hosts)) {
    return hosts.length;
  }
  return /^\s*\d+\s*$/.test(String(hosts)) ? Number(hosts) : undefined;
}

/** The owners' configurations, each laid over the one before. */
function savedIn(owners: readonly IJsonObject[]): Saved {
  const saved = new Map<string, Properties>();
  for (const entry of owners.flatMap(each => objectsIn(each.configurations))) {
    for (const [type, body] of Object.entries(entry)) {
      // Older blueprints have no "properties" around the settings.
      const written = isObject(body) ? (body.properties ?? body) : body;
      saved.set(type, { ...saved.get(type), ...propertiesIn(written) });
    }
  }
  return saved;
}

function newest(saved: Saved, type: RegExp): Properties | undefined {
  const generation = (name: string) => Number(/\d+/.exec(name)?.[0] ?? 1);
  const [name] = [...saved.keys()]
    .filter(each => type.test(each))
    .sort((a, b) => generation(b) - generation(a));
  return saved.get(name);
}
