import * as v from 'valibot';

import { capacityFacts } from '../../../src/cluster/yarn/capacity-facts';
import { CapacityTree } from '../../../src/cluster/yarn/capacity-reply';
import { fairFacts } from '../../../src/cluster/yarn/fair-facts';
import { FairTree } from '../../../src/cluster/yarn/fair-reply';
import { CAPACITY } from '../../support/clusters';

it('keeps a Capacity tree in which one queue has odd values', () => {
  const queue = [
    { queueName: 'default', capacity: 10, maxCapacity: 10 },
    {
      queueName: 'odd',
      capacity: 'NaN',
      maxCapacity: 100,
      absoluteMaxCapacity: 'INF',
      users: 7
    }
  ];
  const root = {
    queueName: 'root',
    capacity: 100,
    maxCapacity: 100,
    queues: { queue }
  };
  const { properties } = capacityFacts(v.parse(CapacityTree, root), {
    memory: 1024,
    vcores: 1
  });
  expect(properties).toMatchObject({
    [`${CAPACITY}.root.default.maximum-capacity`]: '10',
    [`${CAPACITY}.root.odd.capacity`]: 'NaN'
  });
});

it('tells a Fair maximum of nothing, a childless parent and an odd queue apart', () => {
  const size = memory => ({ memory, vCores: memory });
  const parent = {
    clusterResources: size(9),
    maxResources: size(9),
    usedResources: size(0)
  };
  const leaf = { ...parent, numActiveApps: 0 };
  const queue = [
    { ...leaf, queueName: 'root.closed', maxResources: size(0) },
    { ...parent, queueName: 'root.users' },
    { ...leaf, queueName: 'root.odd', maxResources: 'NaN' }
  ];
  const root = { ...parent, queueName: 'root', childQueues: { queue } };
  expect(fairFacts(v.parse(FairTree, root)).fairQueues.slice(1)).toMatchObject([
    { maxResources: { memory: 0, vcores: 0 }, isParent: undefined },
    { maxResources: undefined, isParent: true },
    { isUnread: true }
  ]);
});
