import { HDINSIGHT } from '../support/gateway/scene';

export const FRAME = 1000 / 60;
/** Chromium reports only tasks of this many ms and more. */
export const LONG_TASK = 50;

/** A cluster of `count` nodes of three kinds. */
export function largeCluster(count) {
  const kinds = [
    [0.5, '25g', 16],
    [0.3, '50g', 16],
    [0.2, '100g', 32]
  ];
  const { 'yarn.scheduler.maximum-allocation-mb': _, ...properties } =
    HDINSIGHT.properties;
  const nodes = kinds.map(([part, memory, vcores]) => ({
    count: count * part,
    memory,
    vcores
  }));
  return { ...HDINSIGHT, nodes, properties };
}

export function quantile(values, part) {
  return [...values].sort((a, b) => a - b)[Math.ceil(values.length * part) - 1];
}

/** The median time of each piece of work, in ms. They take turns, so that noise hits all alike. */
export async function medians(rounds, ...works) {
  const times = works.map(() => []);
  for (let round = -Math.ceil(rounds / 4); round < rounds; round++) {
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      await work();
      // The first rounds only warm up.
      if (round >= 0) {
        times[index].push(performance.now() - start);
      }
    }
  }
  return times.map(each => quantile(each, 0.5));
}

/** Print a figure beside its baseline. A miss is reported, never a failure. */
export function report(what, value, baseline, target, unit = 'ms') {
  const ratio = value / baseline;
  const figures = `${value.toFixed(2)} ${unit} against ${baseline.toFixed(2)} ${unit}`;
  console.log(
    `${ratio <= target ? 'holds ' : 'MISSED'} ${what}: ${figures}, ratio ${ratio.toFixed(2)}, target ${target}`
  );
}
