import { divideContainer } from '../../../src/panel/why-this-size/container-parts';
import { heapSteps } from '../../../src/panel/why-this-size/heap-steps';
import { layOutNodes } from '../../../src/panel/why-this-size/node-layout';
import { plan } from '../../../src/sizing/plan';
import { sizeRequest } from '../../../src/sizing/policy/size-and-count';
import { GUIDE_REQUEST, d4v2 } from '../../support/clusters';

it('draws every node and container of the plan once', () => {
  const layouts = layOutNodes(
    sizeRequest(d4v2({}, { services: [{ memory: '1g' }] }), GUIDE_REQUEST)
  );
  const tally = {};
  for (const { count, containers } of layouts) {
    ['nodes', ...containers.map(each => each.tenant)].forEach(
      name => (tally[name] = (tally[name] ?? 0) + count)
    );
  }
  expect(tally).toEqual({
    nodes: 8,
    service: 1,
    driver: 2,
    own: 11,
    other: 11
  });
});

it('uses the older fractions only where Spark does', () => {
  const partsOn = sparkVersion =>
    Object.fromEntries(
      divideContainer(
        sizeRequest(
          d4v2({ 'spark.memory.useLegacyMode': true }, { sparkVersion }),
          GUIDE_REQUEST
        )
      ).parts
    );
  expect(partsOn('2.4')).toEqual({
    user: 1843,
    execution: 983,
    storage: 3318,
    overhead: 614,
    rounding: 410
  });
  expect(partsOn('3.0')).toMatchObject({
    reserved: 300,
    execution: 1753,
    storage: 1753
  });
});

it('ends each step at the last heap that gives its count', () => {
  const countAt = executorMemory =>
    plan(d4v2(), { ...GUIDE_REQUEST, executorMemory }).numExecutors;
  const steps = heapSteps(sizeRequest(d4v2(), GUIDE_REQUEST));
  expect(steps.map(step => step.count)).toEqual([16, 15, 12, 11, 8, 7, 4, 3]);
  for (const { heap, count } of steps) {
    expect([countAt(heap), countAt(heap + 256) < count]).toEqual([count, true]);
  }
});
