import { oncePer } from '../../../../common/once-per';
import {
  flagOf,
  listOf,
  numberOf,
  textOf
} from '../../../../common/properties';
import type { Properties } from '../../../../common/properties';
import { readSize } from '../../../../common/units';
import { isAtLeast } from '../../../../common/versions';
import type { IClusterFacts } from '../../../facts';
import { perResource, sum } from '../../resources';
import type { IResources } from '../../resources';
import { lastName, lineage } from '../queue';
import { share } from './resource-calculator';
import type { Calculator } from './resource-calculator';

export const CAPACITY = 'yarn.scheduler.capacity';
/** Stands for a capacity that YARN gave as something other than a number. */
export const UNREAD = 'NaN';

/** One queue's size in one partition. */
export interface IQueueSize {
  readonly path: string;
  readonly guaranteed: IResources;
  readonly maximum: IResources;
}

/** Read YARN's `[memory=8192,vcores=4]`; memory may carry a unit. */
export function parseResourceList(
  text: string | undefined
): IResources | undefined {
  const memoryText = /memory(?:-mb)?\s*=\s*([^,\]]+)/.exec(text ?? '')?.[1];
  if (memoryText === undefined) {
    return undefined;
  }
  const memory = readSize(
    /\d\s*$/.test(memoryText) ? `${memoryText}m` : memoryText
  );
  const vcores = Number(/vcores\s*=\s*(\d+)/.exec(text ?? '')?.[1] ?? 0);
  return 'size' in memory ? { memory: memory.size, vcores } : undefined;
}

/** The Capacity scheduler's queues, by their paths. */
export interface IQueueTree {
  readonly children: ReadonlyMap<string, readonly string[]>;
  /** Those that take apps. */
  readonly leaves: readonly string[];
  readonly byLastName: ReadonlyMap<string, readonly string[]>;
}

/** How a queue creates children on demand, if it does. */
export function creationOf(
  properties: Properties,
  path: string
): 'legacy' | 'flexible' | undefined {
  const isOn = (name: string) =>
    flagOf(properties, `${CAPACITY}.${path}.${name}.enabled`);
  return isOn('auto-create-child-queue')
    ? 'legacy'
    : isOn('auto-queue-creation-v2')
      ? 'flexible'
      : undefined;
}

export const treeOf = oncePer((properties: Properties): IQueueTree => {
  const children = new Map<string, string[]>();
  const byLastName = new Map<string, string[]>();
  const leaves: string[] = [];
  const visit = (path: string) => {
    const listed = listOf(properties, `${CAPACITY}.${path}.queues`);
    const names = path === 'root' && listed.length === 0 ? ['default'] : listed;
    const own = names.map(name => `${path}.${name}`);
    children.set(path, own);
    byLastName.set(lastName(path), [
      ...(byLastName.get(lastName(path)) ?? []),
      path
    ]);
    if (own.length === 0 && !creationOf(properties, path)) {
      leaves.push(path);
    }
    own.forEach(visit);
  };
  visit('root');
  return { children, leaves, byLastName };
});

/**
 * The queues that a name may mean. YARN takes a last name or, from Hadoop 3.3,
 * a whole path: `etl` or `root.team.etl`, but never `team.etl`.
 */
export function queuesCalled(
  { properties, hadoopVersion }: IClusterFacts,
  name: string
): readonly string[] {
  const { children, byLastName } = treeOf(properties);
  if (isAtLeast(hadoopVersion, 3, 3)) {
    return children.has(name) ? [name] : (byLastName.get(name) ?? []);
  }
  const alike = byLastName.get(name) ?? [];
  const leaves = alike.filter(path => isLeaf(properties, path));
  return leaves.length > 0 ? leaves : alike;
}

export function isLeaf(properties: Properties, path: string): boolean {
  return (
    treeOf(properties).children.get(path)?.length === 0 &&
    !creationOf(properties, path)
  );
}

/** The name of a queue's setting for one partition. */
export function partitionKey(
  path: string,
  label: string,
  name: string
): string {
  const partition = label ? `.accessible-node-labels.${label}` : '';
  return `${CAPACITY}.${path}${partition}.${name}`;
}

/**
 * The size of each queue from the root down to `leaf`.
 *
 * #### Notes
 * YARN keeps percentages in 32-bit floats, so 70% of 100 GiB is 1 MiB short of
 * 70 GiB and rounds down a whole step. `Math.fround` reproduces that.
 */
export function sizesDownTo(
  leaf: string,
  label: string,
  partition: IResources,
  properties: Properties,
  calculator: Calculator
): IQueueSize[] {
  const settingOf = (path: string, name: string) =>
    textOf(properties, partitionKey(path, label, name));
  const sizes: IQueueSize[] = [
    { path: 'root', guaranteed: partition, maximum: partition }
  ];
  let guaranteedPart = 1;
  let maximumPart = 1;
  for (const path of lineage(leaf).slice(1)) {
    const parent = sizes[sizes.length - 1];
    // Only weights and absolute sizes depend on the siblings, who may be thousands.
    const siblings = treeOf(properties).children.get(parent.path) ?? [];
    const family = () => siblings.map(each => settingOf(each, 'capacity'));
    const capacity = settingOf(path, 'capacity');
    const absolute = parseResourceList(capacity);
    const absoluteMax = parseResourceList(settingOf(path, 'maximum-capacity'));
    const maxPercent =
      numberOf(properties, partitionKey(path, label, 'maximum-capacity')) ?? -1;

    guaranteedPart = Math.fround(
      guaranteedPart *
        (capacity === undefined
          ? Number(siblings.length === 1 && !label)
          : Private.partOfParent(capacity, family))
    );
    maximumPart = Math.fround(
      maximumPart * Private.percent(maxPercent < 0 ? 100 : maxPercent)
    );
    const guaranteed = absolute
      ? Private.scaledToFit(absolute, family(), parent.guaranteed, calculator)
      : share(partition, guaranteedPart);
    const maximum = calculator.min(
      absoluteMax ?? share(partition, maximumPart),
      parent.maximum
    );
    if (absolute) {
      guaranteedPart = Math.fround(guaranteed.memory / partition.memory);
    }
    sizes.push({ path, guaranteed, maximum });
  }
  return sizes;
}

namespace Private {
  export function percent(value: number): number {
    return Math.fround(Math.fround(value) / 100);
  }

  function weightOf(capacity: string | undefined): number {
    return capacity?.endsWith('w') ? parseFloat(capacity) : 0;
  }

  export function partOfParent(
    capacity: string,
    family: () => (string | undefined)[]
  ): number {
    if (capacity === UNREAD) {
      return 1;
    }
    const weight = weightOf(capacity);
    return weight > 0
      ? Math.fround(
          weight / family().reduce((total, each) => total + weightOf(each), 0)
        )
      : percent(Math.max(parseFloat(capacity) || 0, 0));
  }

  /** Absolute sizes shrink together when the parent cannot hold them all. */
  export function scaledToFit(
    size: IResources,
    family: (string | undefined)[],
    parent: IResources,
    calculator: Calculator
  ): IResources {
    const wanted = sum(family.flatMap(each => parseResourceList(each) ?? []));
    if (calculator.compare(parent, wanted) >= 0) {
      return size;
    }
    return perResource(name =>
      Math.trunc(
        Math.fround(size[name] * Math.fround(parent[name] / wanted[name])) || 0
      )
    );
  }
}
