import { InputError } from '../../common/input-error';
import { flagOf } from '../../common/properties';
import type { Properties } from '../../common/properties';
import { trans } from '../../common/translation';
import { ASSUMPTIONS, totalOf } from '../../sizing/facts';
import type { Assumption } from '../../sizing/facts';
import { deployModeOf } from '../../sizing/spark/containers';
import {
  FAIR_SCHEDULER,
  SCHEDULER_CLASS,
  isFair
} from '../../sizing/yarn/schedulers';
import { readDescription } from '../description/read';
import type { Description } from '../description/schema';
import { describeCluster } from '../description/write';
import { wantedProperties } from '../wanted-properties';
import { readAllocations } from './fair-allocations';
import { baseName, depthOf, within } from './file';
import type { ITextFile } from './file';
import { ALLOCATION_FILE, IMPERSONATION, mergeSettings } from './merge';
import { nodesOf } from './nodes';
import type { INodeOptions } from './nodes';
import { readFiles } from './read';
import type { IContents } from './read';
import type { SettingsKind } from './settings';
import { parseXmlFile } from './xml';

const MINIMUM = 'yarn.scheduler.minimum-allocation-mb';
const MAXIMUM = 'yarn.scheduler.maximum-allocation-mb';
const DRIVER_LABEL = 'yarn.node-labels.am.default-node-label-expression';

/** A description with no maximum has none, but a yarn-site.xml with none has these. */
const HADOOP_MAXIMA = {
  [MAXIMUM]: '8192',
  'yarn.scheduler.maximum-allocation-vcores': '4'
};

/** Make one description of the files, with each gap in them named as an assumption. */
export function assembleDescription(
  files: readonly ITextFile[],
  options: INodeOptions,
  onNote: (note: string) => void
): Description {
  const contents = readFiles(files);
  const { vendor, settings, paths } = contents;
  const services = vendor?.services ?? [];
  const merged = mergeSettings(settings, onNote);
  const { nodes, isGuess } = nodesOf(contents, merged, options);
  const has = (kind: SettingsKind) => settings.some(file => file.kind === kind);
  const isUnfilled = (start: string) =>
    merged.unfilled.some(key => key.startsWith(start));
  const hasWholeSite = has('yarn-site') && !vendor;
  const allocations = allocationsInForce(contents, merged.variables, onNote);
  const { [DRIVER_LABEL]: driverLabel, ...wanted } = wantedProperties(
    merged.properties
  );
  if (driverLabel) {
    onNote(
      trans.__(
        'Fewer sessions may start than are planned for: drivers run only on nodes labelled %1, and the files do not say which those are (%2).',
        driverLabel,
        DRIVER_LABEL
      )
    );
  }
  const properties: Properties = {
    ...(hasWholeSite && !isUnfilled(MAXIMUM) && HADOOP_MAXIMA),
    ...(allocations && { [SCHEDULER_CLASS]: FAIR_SCHEDULER }),
    ...wanted
  };
  const hasTree = Object.keys(properties).some(key =>
    key.startsWith('yarn.scheduler.capacity.root.')
  );
  const doubts: Partial<Record<Assumption, boolean>> = {
    'spark-defaults':
      !has('spark-defaults') ||
      vendor?.hidesSparkDefaults ||
      isUnfilled('spark.'),
    'spark-version': true,
    'deploy-mode': !deployModeOf(properties),
    'minimum-allocation':
      !properties[MINIMUM] && (!hasWholeSite || isUnfilled(MINIMUM)),
    'maximum-allocation': !properties[MAXIMUM],
    // A vendor's cluster has one queue unless its file says otherwise.
    queues: isFair({ properties })
      ? !allocations
      : (!hasTree && !vendor) || isUnfilled('yarn.scheduler.capacity.'),
    'node-size': isGuess,
    services: services.length > 0
  };
  onNote(trans.__('Read: %1.', paths.join(', ')));
  const facts = readDescription({
    name: vendor?.name,
    nodes: nodes.map(({ count, memory, vcores }) => ({
      count,
      memory: `${memory}m`,
      vcores
    })),
    properties: properties as Record<string, string>,
    ...(allocations &&
      within(allocations.path, () =>
        readAllocations(parseXmlFile(allocations.text), totalOf(nodes))
      )),
    separateUsers: flagOf(merged.properties, IMPERSONATION),
    assumed: ASSUMPTIONS.filter(name => doubts[name])
  });
  return describeCluster({ ...facts, services });
}

/** The allocation file that the Fair scheduler reads, if that is the scheduler. */
function allocationsInForce(
  { allocations, settings }: IContents,
  site: Properties,
  onNote: (note: string) => void
): ITextFile | undefined {
  if (allocations.length === 0) {
    return undefined;
  }
  // Hadoop's default is the Capacity scheduler, but CDH's is the Fair one.
  const isInForce = site[SCHEDULER_CLASS]
    ? isFair({ properties: site })
    : !settings.some(file => file.kind === 'capacity-scheduler');
  if (!isInForce) {
    onNote(
      trans.__(
        '%1 is passed over, since %2 does not name the Fair scheduler.',
        allocations[0].path,
        SCHEDULER_CLASS
      )
    );
    return undefined;
  }
  const name = baseName(site[ALLOCATION_FILE] ?? 'fair-scheduler.xml');
  const named = allocations.filter(each => baseName(each.path) === name);
  const [first, second] = named.length > 0 ? named : allocations;
  if (
    second &&
    depthOf(second.path) === depthOf(first.path) &&
    second.text !== first.text
  ) {
    throw new InputError(
      trans.__(
        '%1 and %2 each set the Fair queues. Give only the one that is in force.',
        first.path,
        second.path
      )
    );
  }
  return first;
}
