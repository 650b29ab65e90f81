import * as v from 'valibot';

import { trans } from '../../common/translation';
import { readSize } from '../../common/units';
import { ASSUMPTIONS } from '../../sizing/facts';

export const DESCRIPTION_VERSION = 1;

const MAX_COUNT = 1_000_000;
/** 1 PiB. More is a slip, and would overflow the sums. */
const MAX_SIZE = 2 ** 30;

function notANumber({ received }: v.BaseIssue<unknown>): string {
  return trans.__('%1 is not a number.', received);
}

/** A number, also one in quotes. */
const number = v.pipe(
  v.union(
    [
      v.number(),
      v.pipe(v.string(), v.regex(/^\s*-?\d+(\.\d+)?\s*$/, notANumber))
    ],
    notANumber
  ),
  v.transform(Number)
);

function wholeNumber(least: number, most = MAX_COUNT) {
  return v.pipe(
    number,
    v.check(
      value => Number.isInteger(value) && value >= least && value <= most,
      issue =>
        trans.__(
          'it must be a whole number from %1 to %2, not %3.',
          least,
          most,
          issue.received
        )
    )
  );
}

/** A size with a unit, to MiB. */
function size(least: number) {
  return v.pipe(
    v.string(issue =>
      trans.__('%1 is not a size with a unit, such as "25g".', issue.received)
    ),
    v.description('A size with a unit, such as "25g" or "25600 MB".'),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const result = readSize(dataset.value);
      if ('size' in result && result.size >= least && result.size <= MAX_SIZE) {
        return result.size;
      }
      addIssue({
        message:
          'problem' in result
            ? result.problem
            : trans.__('"%1" is not a possible size.', dataset.value)
      });
      return NEVER;
    })
  );
}

const flag = v.pipe(
  v.union([v.boolean(), v.picklist(['true', 'false'])]),
  v.transform(value => String(value) === 'true')
);

const version = v.pipe(
  v.union([v.string(), v.number()]),
  v.transform(value => String(value).trim()),
  v.check(
    value => /^\d+(\.\d+|$)/.test(value),
    issue => trans.__('%1 is not a version such as "3.5".', issue.received)
  )
);

const label = v.optional(
  v.pipe(v.string(), v.description('The node label, if any.')),
  ''
);
const resources = v.strictObject({
  memory: size(0),
  vcores: wholeNumber(0, MAX_SIZE)
});
const holdings = { used: resources, masters: resources };

const node = v.pipe(
  v.strictObject({
    count: v.optional(wholeNumber(0), 1),
    vmSize: v.optional(
      v.pipe(
        v.string(),
        v.description('The VM size that the figures were taken from.')
      )
    ),
    memory: size(1),
    vcores: v.optional(wholeNumber(1)),
    physicalCores: v.optional(wholeNumber(1)),
    label,
    used: v.optional(resources)
  }),
  v.description('Alike nodes, by what YARN may use on each.'),
  v.check(
    ({ vcores, physicalCores }) => (vcores ?? physicalCores) !== undefined,
    () => trans.__('give either vcores or physicalCores.')
  )
);

const service = v.pipe(
  v.strictObject({
    name: v.optional(v.string(), 'Thrift server'),
    queue: v.optional(v.string(), 'thriftsvr'),
    count: v.optional(wholeNumber(0, 100), 1),
    memory: size(1),
    vcores: v.optional(wholeNumber(1), 1),
    label
  }),
  v.description("An always-on app, by its application master's container.")
);

const fairQueue = v.strictObject({
  name: v.string(),
  maxResources: v.optional(resources),
  maxContainerAllocation: v.optional(resources),
  maxAMShare: v.optional(v.pipe(number, v.minValue(-1), v.maxValue(1))),
  maxRunningApps: v.optional(wholeNumber(0)),
  weight: v.optional(v.pipe(number, v.minValue(0))),
  schedulingPolicy: v.optional(v.picklist(['fair', 'drf', 'fifo']))
});

const app = v.strictObject({
  name: v.string(),
  id: v.optional(v.string()),
  user: v.optional(v.string()),
  queue: v.optional(v.string()),
  held: v.optional(resources),
  waiting: v.optional(flag),
  uiUrl: v.optional(v.string()),
  role: v.optional(v.picklist(['service', 'replaced']))
});

const queueUsage = v.strictObject({
  queue: v.string(),
  label,
  ...holdings,
  activeApps: wholeNumber(0),
  users: v.optional(
    v.array(v.strictObject({ name: v.string(), ...holdings })),
    []
  ),
  reserved: v.optional(
    v.strictObject({ count: wholeNumber(0), memory: size(0) })
  )
});

/** The stored format of a described cluster. Its JSON Schema is made from this. */
export const DescriptionSchema = v.pipe(
  v.strictObject({
    $schema: v.optional(v.string()),
    version: v.optional(
      v.pipe(
        number,
        v.value(DESCRIPTION_VERSION, issue =>
          trans.__(
            'this release reads version %1, not %2. Upgrade Spark Tuner.',
            DESCRIPTION_VERSION,
            issue.received
          )
        )
      )
    ),
    name: v.optional(v.string()),
    sparkVersion: v.optional(version),
    hadoopVersion: v.optional(version),
    nodes: v.array(node),
    properties: v.optional(
      v.pipe(
        v.record(v.string(), v.union([v.string(), v.number(), v.boolean()])),
        v.description('YARN, Spark and Livy settings under their own names.')
      ),
      {}
    ),
    fairQueues: v.optional(v.array(fairQueue), []),
    sharedLabels: v.optional(
      v.pipe(v.array(v.string()), v.description('Non-exclusive node labels.')),
      []
    ),
    services: v.optional(v.array(service), []),
    separateUsers: v.optional(flag),
    user: v.optional(v.string()),
    apps: v.optional(v.array(app)),
    usage: v.optional(v.array(queueUsage)),
    assumed: v.optional(v.array(v.picklist(ASSUMPTIONS)), []),
    readAt: v.optional(v.pipe(v.string(), v.isoTimestamp()))
  }),
  v.title('A cluster described for Spark Tuner')
);

/** A described cluster as it is written. */
export type Description = v.InferInput<typeof DescriptionSchema>;
