import { countOf } from '../facts';
import type { INodeGroup } from '../facts';
import { fitsIn, freeOn, minus } from './resources';
import type { IResources } from './resources';
import type { IPlaced, Worth } from './worst-placement';

// Quick bounds on what drivers and services can cost, for where finding the
// worst placement itself would take too long. They never promise too much.

/** Adding `drivers` to a node changes its worth by `change`. */
interface IStretch {
  drivers: number;
  change: number;
}

/**
 * For each number of drivers, no more than the least that the nodes are worth.
 *
 * #### Notes
 * If every third driver on a node costs an executor, each is charged a third of
 * one. Drivers then go where they are charged most. That is wrong only on the
 * last node, which they may not fill.
 */
export function worthBesideDrivers(
  nodes: readonly INodeGroup[],
  { size, count }: IPlaced,
  enforcesCores: boolean,
  worthOf: Worth
): number[] {
  let worth = 0;
  const stretches = nodes.flatMap(group => {
    let free = freeOn(group);
    let before = worthOf(free);
    worth += before * group.count;
    const hull: IStretch[] = [];
    for (
      let left = count;
      left > 0 && fitsIn(size, free, enforcesCores);
      left--
    ) {
      free = minus(free, size);
      const after = worthOf(free);
      const stretch = { drivers: 1, change: after - before };
      before = after;
      let last = hull.at(-1);
      while (last && rateOf(last) >= rateOf(stretch)) {
        stretch.drivers += last.drivers;
        stretch.change += last.change;
        hull.pop();
        last = hull.at(-1);
      }
      hull.push(stretch);
    }
    return hull.map(stretch => ({
      rate: rateOf(stretch),
      room: stretch.drivers * group.count
    }));
  });
  const least = new Array<number>(count + 1).fill(Infinity);
  least[0] = worth;
  let placed = 0;
  for (const { rate, room } of stretches.sort((a, b) => a.rate - b.rate)) {
    for (const end = Math.min(placed + room, count); placed < end;) {
      worth += rate;
      least[++placed] = Math.ceil(worth - 1e-6);
    }
  }
  return least;
}

/** No fewer than the executors that services can displace. */
export function displacedByServices(
  nodes: readonly INodeGroup[],
  services: readonly IPlaced[],
  enforcesCores: boolean,
  executor: IResources
): number {
  let [roundedEach, unrounded] = [0, 0];
  for (const { size, count } of services) {
    const executors = Math.max(
      size.memory / executor.memory,
      enforcesCores ? size.vcores / executor.vcores : 0
    );
    roundedEach += count * Math.ceil(executors);
    unrounded += count * executors;
  }
  // Rounding can cost one executor a service, but never more than one a node.
  return Math.min(roundedEach, Math.floor(unrounded + countOf(nodes)));
}

function rateOf({ change, drivers }: IStretch): number {
  return change / drivers;
}
