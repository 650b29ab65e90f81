import { listOf, numberOf, textOf } from '../../../common/properties';
import type { Properties } from '../../../common/properties';
import { readSize } from '../../../common/units';
import { perResource, sum } from '../resources';
import type { IResources } from '../resources';
import { share } from './calculator';
import type { Calculator } from './calculator';
import { lineage } from './queue';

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

function childrenOf(properties: Properties, path: string): string[] {
  const names = listOf(properties, `${CAPACITY}.${path}.queues`);
  const children = path === 'root' && names.length === 0 ? ['default'] : names;
  return children.map(name => `${path}.${name}`);
}

export function leavesOf(properties: Properties, path = 'root'): string[] {
  const children = childrenOf(properties, path);
  return children.length === 0
    ? [path]
    : children.flatMap(child => leavesOf(properties, child));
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
    const family = childrenOf(properties, parent.path).map(sibling =>
      settingOf(sibling, 'capacity')
    );
    const capacity = settingOf(path, 'capacity');
    const absolute = parseResourceList(capacity);
    const absoluteMax = parseResourceList(settingOf(path, 'maximum-capacity'));
    const maxPercent =
      numberOf(properties, partitionKey(path, label, 'maximum-capacity')) ?? -1;

    guaranteedPart = Math.fround(
      guaranteedPart * Private.partOfParent(capacity, family, label)
    );
    maximumPart = Math.fround(
      maximumPart * Private.percent(maxPercent < 0 ? 100 : maxPercent)
    );
    const guaranteed = absolute
      ? Private.scaledToFit(absolute, family, parent.guaranteed, calculator)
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
    capacity: string | undefined,
    family: (string | undefined)[],
    label: string
  ): number {
    if (capacity === undefined) {
      return family.length === 1 && !label ? 1 : 0;
    }
    const weight = weightOf(capacity);
    return weight > 0
      ? Math.fround(
          weight / family.reduce((total, each) => total + weightOf(each), 0)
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
