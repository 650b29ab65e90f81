// Rules that the simulated ResourceManagers are too new for, or that their random clusters leave out.
import { checkBody } from '../../../src/sizing/check';
import { plan } from '../../../src/sizing/plan';
import {
  CAPACITY,
  GUIDE_REQUEST,
  d4v2,
  findingOf,
  twoQueues
} from '../../support/clusters';
import { FAIR } from '../../support/random-cluster';

const BODY = { executorMemory: '6g', numExecutors: 24 };

it('lets a Fair queue overshoot by one container on Hadoop 2.7 alone', () => {
  const fairQueues = [
    { name: 'default', maxResources: { memory: '50g', vcores: 99 } }
  ];
  const grantedOn = hadoopVersion =>
    checkBody(BODY, d4v2(FAIR, { fairQueues, hadoopVersion })).grantedExecutors;
  expect(['2.7.3', '2.8.5'].map(grantedOn)).toEqual([7, 6]);
});

it("holds a container to its queue's cap from Hadoop 3.1", () => {
  const properties = twoQueues(50, { 'maximum-allocation-mb': 4096 });
  const verdictOn = hadoopVersion =>
    checkBody(BODY, d4v2(properties, { hadoopVersion })).verdict;
  expect(['2.7.3', '3.1.1'].map(verdictOn)).toEqual(['partial', 'refused']);
});

it.each([
  [
    d4v2({ [`${CAPACITY}.root.default.max-parallel-apps`]: 2 }),
    `${CAPACITY}.root.default.max-parallel-apps`
  ],
  [
    d4v2(FAIR, { fairQueues: [{ name: 'root', maxRunningApps: 2 }] }),
    'maxRunningApps'
  ]
])('warns where a queue runs only so many apps (%#)', (facts, setting) => {
  const result = plan(facts, { ...GUIDE_REQUEST, apps: 3 });
  expect([result.admitted, findingOf(result, 'master-limit').setting]).toEqual([
    2,
    setting
  ]);
});

it('applies the user limit to each session alone where Livy impersonates', () => {
  const countWith = impersonates =>
    plan(
      d4v2({ ...twoQueues(25), 'livy.impersonation.enabled': impersonates }),
      GUIDE_REQUEST
    ).numExecutors;
  expect([false, true].map(countWith)).toEqual([3, 7]);
});
