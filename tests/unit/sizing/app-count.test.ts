import { plan } from '../../../src/sizing/plan';
import { CAPACITY, cluster, d4v2, twoQueues } from '../../support/clusters';

const app = (fields = {}) => ({ name: 'app', queue: 'default', ...fields });
const running = count => ({ apps: Array(count).fill(app()) });
const MASTERS_UNLIMITED = { [`${CAPACITY}.maximum-am-resource-percent`]: 1 };

it('starts from what runs in the queue', () => {
  const appsWith = apps => plan(d4v2(twoQueues(50), { apps })).apps;
  expect(appsWith(undefined)).toBe(4);
  expect(appsWith([])).toBe(2);
  expect(
    appsWith([
      app(),
      app({ queue: 'root.default' }),
      app({ queue: 'etl' }),
      app({ role: 'service' }),
      app({ role: 'replaced' })
    ])
  ).toBe(3);
});

it('assumes no more apps than the queue admits at once', () => {
  expect(plan(cluster(2, '6g', 4))).toMatchObject({ apps: 1, numExecutors: 2 });
  expect(plan(cluster(2, '25g', 16))).toMatchObject({ apps: 2, admitted: 2 });
});

it('assumes no more apps than leave each a real executor', () => {
  expect(plan(cluster(3, '9g', 8, MASTERS_UNLIMITED)).apps).toBe(2);
  const twoCores = { 'yarn.scheduler.maximum-allocation-vcores': 2 };
  expect(plan(d4v2(twoCores)).apps).toBe(4);
});

it('counts the apps that it saw for as long as anything fits', () => {
  expect(plan(cluster(2, '6g', 4, {}, running(2))).apps).toBe(3);
  expect(plan(cluster(2, '6g', 4, {}, running(9)))).toMatchObject({
    apps: 4,
    usable: true
  });
});

it.each([
  { executorMemory: 40960 },
  { executorCores: 16 },
  { driverMemory: 40960 },
  { profile: 'large' },
  { kept: { driverMemory: '40g' } },
  { conf: { 'spark.executor.memoryOverhead': '45g' } }
])('stays as it is under the choice %j', choices => {
  expect(plan(cluster(4, '50g', 15), choices).apps).toBe(4);
});
