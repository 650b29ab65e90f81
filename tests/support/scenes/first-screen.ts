import { HDINSIGHT, THRIFT_SERVER, session } from '../gateway/scene';

const sized = (count, memory, vcores) => ({
  ...HDINSIGHT,
  nodes: [{ count, memory, vcores }]
});
const sessions = (count, executors) =>
  Array.from({ length: count }, (_, id) => session(id + 1, executors));

/** Clusters that stretch the first screen in different ways, with their apps. */
export const CLUSTERS = {
  tiny: [sized(2, '6g', 4), []],
  typical: [
    sized(4, '50g', 15),
    [...sessions(2, 4), THRIFT_SERVER, THRIFT_SERVER]
  ],
  full: [
    HDINSIGHT,
    [{ name: 'nightly-etl', containers: [1024, ...Array(8).fill(24576)] }]
  ],
  large: [sized(200, '100g', 32), [...sessions(40, 20), THRIFT_SERVER]]
};
