import type { INodeGroup } from '../facts';
import { NOTHING, fitsIn, minus, plus } from './resources';
import type { IResources } from './resources';

/** Alike containers whose nodes we cannot choose. */
export interface IPlaced {
  readonly size: IResources;
  readonly count: number;
}

/** Stands for "never" in sums, where Infinity would give NaN. */
const NEVER = 2 ** 30;

/** How many containers of one size fit in what a node has free. */
export function slotsIn(
  free: IResources,
  container: IResources,
  enforcesCores: boolean
): number {
  const byMemory = Math.floor(free.memory / container.memory);
  const byCores = Math.floor(free.vcores / container.vcores);
  return Math.max(0, enforcesCores ? Math.min(byMemory, byCores) : byMemory);
}

export function freeOn(node: INodeGroup): IResources {
  return minus(node, node.used ?? NOTHING);
}

/**
 * Finds the worst that YARN can do with a set of drivers and services: the
 * placement that leaves the fewest executors, or that shuts a driver out soonest.
 *
 * #### Notes
 * A load is a count of each kind of container, written as one mixed-radix
 * number. A table holds, for each load, the least cost of putting it on some
 * nodes. Tables of alike nodes combine by doubling, and no more nodes count
 * than there are containers, so the work does not grow with the cluster.
 */
export class Packer {
  /** @param kinds - The drivers first, then each size of service. */
  constructor(
    private readonly _nodes: readonly INodeGroup[],
    private readonly _kinds: readonly IPlaced[],
    private readonly _enforcesCores: boolean
  ) {
    let loads: Private.ILoad[] = [{ size: NOTHING, containers: 0 }];
    for (const { size, count } of _kinds) {
      const smaller = loads;
      loads = [];
      for (let taken = 0; taken <= count; taken++) {
        for (const load of smaller) {
          loads.push({
            size: plus(load.size, size, taken),
            containers: load.containers + taken
          });
        }
      }
    }
    this._loads = loads;
    this._containers = loads[loads.length - 1].containers;
  }

  /** Executors that fit however the others land; 0 if those do not all fit. */
  leastSlots(executor: IResources): number {
    const table = this._cheapest(free =>
      slotsIn(free, executor, this._enforcesCores)
    );
    const least = table[table.length - 1];
    return Number.isFinite(least) ? least : 0;
  }

  /**
   * For each number of drivers already running, the fewest executors that can
   * leave no node with room for one more. Infinity where none can.
   */
  fewestToShutOutDriver(executor: IResources): number[] {
    const { size: driver, count: drivers } = this._kinds[0];
    const table = this._cheapest(free => {
      const needed = fitsIn(driver, free, this._enforcesCores)
        ? slotsIn(minus(free, driver), executor, this._enforcesCores) + 1
        : 0;
      return needed <= slotsIn(free, executor, this._enforcesCores)
        ? needed
        : NEVER;
    });
    const withAllServices = table.slice(table.length - drivers - 1, -1);
    return withAllServices.map((fewest, running) => {
      if (fewest === Infinity) {
        // The services and `running` drivers do not even fit by themselves.
        return running === 0 ? 0 : fewest;
      }
      return fewest >= NEVER ? Infinity : fewest;
    });
  }

  /** For each load, the least sum of `costOf` over all nodes. */
  private _cheapest(costOf: (free: IResources) => number): number[] {
    let emptyCost = 0;
    let table = this._loads.map((_, load) => (load === 0 ? 0 : Infinity));
    let plentiful = table;
    for (const group of this._nodes) {
      const free = freeOn(group);
      const empty = costOf(free);
      emptyCost += empty * group.count;
      const oneNode = this._loads.map(({ size }, load) =>
        load === 0 || fitsIn(size, free, this._enforcesCores)
          ? costOf(minus(free, size)) - empty
          : Infinity
      );
      if (group.count >= this._containers) {
        plentiful = plentiful.map((cost, load) =>
          Math.min(cost, oneNode[load])
        );
      } else {
        table = this._addNodes(table, oneNode, group.count);
      }
    }
    // Reading the table while it is written reuses a node kind without limit.
    this._relax(table, table, plentiful);
    return table.map(cost => cost + emptyCost);
  }

  private _addNodes(
    start: number[],
    oneNode: number[],
    count: number
  ): number[] {
    const combine = (a: number[], b: number[]) => this._relax([...a], a, b);
    let table = start;
    let doubled = oneNode;
    for (let left = count; left > 0; left >>= 1) {
      if (left & 1) {
        table = combine(table, doubled);
      }
      if (left > 1) {
        doubled = combine(doubled, doubled);
      }
    }
    return table;
  }

  /** Lower `into` by every sum of a load from `base` and one from `extra`. */
  private _relax(into: number[], base: number[], extra: number[]): number[] {
    for (let added = 1; added < into.length; added++) {
      if (extra[added] === Infinity) {
        continue;
      }
      for (let had = 0; had + added < into.length; had++) {
        const cost = base[had] + extra[added];
        if (cost < into[had + added] && this._canJoin(had, added)) {
          into[had + added] = cost;
        }
      }
    }
    return into;
  }

  /** Too many of one kind would carry into the next digit, and lose containers. */
  private _canJoin(a: number, b: number): boolean {
    const loads = this._loads;
    return (
      loads[a].containers + loads[b].containers === loads[a + b].containers
    );
  }

  private readonly _loads: readonly Private.ILoad[];
  private readonly _containers: number;
}

namespace Private {
  export interface ILoad {
    readonly size: IResources;
    readonly containers: number;
  }
}
