import * as v from 'valibot';

import { isObject } from '../../common/json';
import { many, maybe } from '../shapes';
import { Resource } from './replies';
import { UNLIMITED } from './scheduler-facts';

const FairQueueReply = v.object({
  queueName: v.string(),
  schedulingPolicy: v.optional(v.string(), 'fair'),
  maxApps: v.optional(v.number(), UNLIMITED),
  maxResources: Resource,
  clusterResources: Resource,
  usedResources: Resource,
  fairResources: maybe(Resource),
  steadyFairResources: maybe(Resource),
  reservedResources: maybe(Resource),
  amUsedResources: maybe(Resource),
  amMaxResources: maybe(Resource),
  maxContainerAllocation: maybe(Resource),
  reservedContainers: v.optional(v.number(), 0),
  numActiveApps: v.optional(v.number(), 0)
});

export type FairReply = v.InferOutput<typeof FairQueueReply> & {
  readonly childQueues: FairReply[];
};

export const FairTree: v.GenericSchema<unknown, FairReply> = v.object({
  ...FairQueueReply.entries,
  childQueues: v.pipe(
    v.optional(v.unknown(), null),
    // Hadoop 2.7 lists the children bare; 2.8 wraps them in `queue`.
    v.transform(value =>
      isObject(value) && !value.queueName ? value.queue : value
    ),
    many(v.lazy(() => FairTree))
  )
});
