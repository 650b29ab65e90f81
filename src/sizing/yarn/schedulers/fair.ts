import { firstSet, flagOf } from '../../../common/properties';
import type { Properties } from '../../../common/properties';
import { trans } from '../../../common/translation';
import { readSize } from '../../../common/units';
import { isAtLeast } from '../../../common/versions';
import { idleNodes, totalOf } from '../../facts';
import type { IClusterFacts, IFairQueue } from '../../facts';
import { refusal } from '../../finding';
import type { IFinding } from '../../finding';
import { NOTHING, fitsIn, minus, perResource, plus } from '../resources';
import type { IResources } from '../resources';
import { fullPath, heldIn, isWithin, lineage, shortName } from './queue';
import type { IArrival, IHold, ILoad, IQueue, IQueueLimit } from './queue';

/** The leaves among the described Fair queues. */
export function fairLeaves({ fairQueues }: IClusterFacts): string[] {
  const paths = new Set(['root.default', ...fairQueues.map(each => each.name)]);
  return [...paths].filter(
    path => !fairQueues.some(other => other.name.startsWith(`${path}.`))
  );
}

/** A leaf queue of the Fair scheduler. */
export class FairQueue implements IQueue {
  constructor(
    private readonly _facts: IClusterFacts,
    name: string
  ) {
    const { properties, fairQueues } = _facts;
    this.path = Private.placement(_facts, name);
    this.step = {
      memory: Private.increment(properties, 'memory-mb', 'mb') ?? 1024,
      vcores: Private.increment(properties, 'vcores', 'vcores') ?? 1
    };
    this._cluster = totalOf(idleNodes(_facts));
    const size = lineage(this.path)
      .map(path => this._settingsOf(path)?.maxContainerAllocation)
      .filter(Boolean)
      .at(-1);
    const setting = 'maxContainerAllocation';
    this.maxContainer = size && {
      size,
      settings: { memory: setting, vcores: setting }
    };
    if (fairQueues.some(other => other.name.startsWith(`${this.path}.`))) {
      this.refusal = refusal(
        'unknown-queue',
        'spark.yarn.queue',
        trans.__(
          'Queue %1 only holds other queues. The queues that take apps: %2.',
          shortName(this.path),
          fairLeaves(_facts).map(shortName).join(', ')
        )
      );
    }
  }

  readonly path: string;
  readonly enforcesCores = true;
  readonly step: IResources;
  readonly maxContainer: IQueue['maxContainer'];
  readonly defaultLabel = '';
  readonly refusal?: IFinding;

  mayUse(label: string): boolean {
    return !label;
  }

  safeFromPreemption(): IResources | undefined {
    return flagOf(this._facts.properties, 'yarn.scheduler.fair.preemption')
      ? this._fairShare(this._facts.fairQueues.map(queue => queue.name))
      : undefined;
  }

  limits(label: string, load: ILoad): IQueueLimit[] {
    const mayOvershoot = !isAtLeast(this._facts.hadoopVersion, 2, 8);
    return lineage(this.path).flatMap((queue): IQueueLimit[] => {
      const size = this._settingsOf(queue)?.maxResources;
      if (!size) {
        return [];
      }
      const room = minus(size, heldIn(load, queue, label).used);
      const admits = (added: IResources, request: IResources) =>
        fitsIn(mayOvershoot ? added : plus(added, request), room, true);
      return [
        { kind: 'queue-maximum', queue, setting: 'maxResources', size, admits }
      ];
    });
  }

  holdsBack(arrival: IArrival, load: ILoad): IHold | undefined {
    const { master, started, held } = arrival;
    for (const queue of lineage(this.path)) {
      const maxApps = this._settingsOf(queue)?.maxRunningApps ?? Infinity;
      if (heldIn(load, queue, '').activeApps + started >= maxApps) {
        return { queue, setting: 'maxRunningApps', size: NOTHING, maxApps };
      }
    }
    const settings = this._settingsOf(this.path);
    const part = Math.fround(settings?.maxAMShare ?? 0.5);
    if (part < 0) {
      return undefined;
    }
    const fairShare = this._fairShare(
      load.queues.filter(each => each.activeApps > 0).map(each => each.queue)
    );
    const free = minus(
      this._cluster,
      plus(heldIn(load, 'root', '').used, held)
    );
    const maximum = settings?.maxResources ?? this._cluster;
    // Only the drf policy shares cores out; otherwise the free ones stand in.
    const size = perResource(name =>
      Math.ceil((fairShare[name] || Math.min(free[name], maximum[name])) * part)
    );
    const masters = heldIn(load, this.path, '').masters;
    return fitsIn(plus(masters, master, started + 1), size, true)
      ? undefined
      : { queue: this.path, setting: 'maxAMShare', size };
  }

  /** This queue's share while it and the `busy` queues have apps. */
  private _fairShare(busy: string[]): IResources {
    const paths = lineage(this.path);
    const active = new Set([...paths, ...busy.flatMap(lineage)]);
    let share = this._cluster;
    for (let depth = 1; depth < paths.length; depth++) {
      const parent = paths[depth - 1];
      const rivals = [...active].filter(
        path => isWithin(path, parent) && lineage(path).length === depth + 1
      );
      const whole =
        this._settingsOf(parent)?.schedulingPolicy === 'drf'
          ? share
          : { ...share, vcores: 0 };
      share = perResource(
        name =>
          Private.waterFill(
            whole[name],
            rivals.map(path => ({
              weight: this._settingsOf(path)?.weight ?? 1,
              most: this._settingsOf(path)?.maxResources?.[name] ?? Infinity
            }))
          )[rivals.indexOf(paths[depth])]
      );
    }
    return share;
  }

  private _settingsOf(path: string): IFairQueue | undefined {
    return this._facts.fairQueues.find(queue => queue.name === path);
  }

  private readonly _cluster: IResources;
}

namespace Private {
  /** The queue that an app asking for `name` lands in. */
  export function placement(facts: IClusterFacts, name: string): string {
    const { properties, user } = facts;
    const leaves = fairLeaves(facts);
    const byUser =
      name === 'default' &&
      flagOf(properties, 'yarn.scheduler.fair.user-as-default-queue') !== false;
    const own = [`root.${user}`, `root.users.${user}`].find(path =>
      leaves.includes(path)
    );
    const isDeclared = facts.fairQueues.some(each =>
      isWithin(each.name, fullPath(name))
    );
    const mayCreate =
      flagOf(properties, 'yarn.scheduler.fair.allow-undeclared-pools') !==
      false;
    if (byUser && own) {
      return own;
    }
    return isDeclared || mayCreate ? fullPath(name) : 'root.default';
  }

  export function increment(
    properties: Properties,
    resource: string,
    suffix: string
  ): number | undefined {
    const key = firstSet(properties, [
      `yarn.resource-types.${resource}.increment-allocation`,
      `yarn.scheduler.increment-allocation-${suffix}`
    ]);
    const text = key ? (properties[key] ?? '') : '';
    const withUnit = readSize(text);
    return ('size' in withUnit ? withUnit.size : Number(text)) || undefined;
  }

  /** Split `total` by weight, passing on what a capped claim cannot take. */
  export function waterFill(
    total: number,
    claims: { weight: number; most: number }[]
  ): number[] {
    const soonestFull = [...claims].sort(
      (a, b) => a.most / a.weight - b.most / b.weight || 0
    );
    const shares = new Map<object, number>();
    let left = total;
    let weights = claims.reduce((all, claim) => all + claim.weight, 0);
    for (const claim of soonestFull) {
      const share = Math.min(claim.most, (left * claim.weight) / weights || 0);
      shares.set(claim, Math.floor(share));
      left -= share;
      weights -= claim.weight;
    }
    return claims.map(claim => shares.get(claim) ?? 0);
  }
}
