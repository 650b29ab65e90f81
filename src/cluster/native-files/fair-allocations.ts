import { XmlElement } from '@rgrove/parse-xml';

import { InputError } from '../../common/input-error';
import { trans } from '../../common/translation';
import { readSize } from '../../common/units';
import type { IResources } from '../../sizing/yarn/resources';
import type { Description } from '../description/schema';
import { childrenOf, textIn } from './xml';

type FairQueue = NonNullable<Description['fairQueues']>[number];

const NUMBER = String.raw`(\d+(?:\.\d*)?)`;
const SPELLINGS = {
  memory: { named: 'memory-mb|memory', after: String.raw`mb|%\s*memory` },
  vcores: { named: 'vcores', after: String.raw`vcores|%\s*cpu` }
};

/** The Fair scheduler's allocation file. Percentages are of `cluster`. */
export function readAllocations(
  root: XmlElement,
  cluster: IResources
): Pick<Description, 'fairQueues'> {
  const describe = (queue: XmlElement, path: string): FairQueue[] => {
    const own = (name: string, fallback = '') =>
      textIn(queue, name) ?? textIn(root, fallback);
    const resources = (text: string | undefined) =>
      text === undefined ? undefined : resourcesOf(text, cluster, path);
    const policy =
      textIn(queue, 'schedulingPolicy', 'schedulingMode') ??
      textIn(
        root,
        'defaultQueueSchedulingPolicy',
        'defaultQueueSchedulingMode'
      );
    return [
      {
        name: path,
        maxResources: resources(
          own('maxResources', 'queueMaxResourcesDefault')
        ),
        maxContainerAllocation: resources(own('maxContainerAllocation')),
        maxAMShare: numberIn(own('maxAMShare', 'queueMaxAMShareDefault')),
        maxRunningApps: appLimit(own('maxRunningApps', 'queueMaxAppsDefault')),
        weight: numberIn(own('weight')),
        schedulingPolicy: policyOf(policy)
      },
      ...queuesIn(queue).flatMap(child =>
        describe(child, `${path}.${nameOf(child)}`)
      )
    ];
  };
  const declared = queuesIn(root).flatMap(queue =>
    describe(queue, nameOf(queue) === 'root' ? 'root' : `root.${nameOf(queue)}`)
  );
  // The scheduler always has these two, and the file's defaults hold for them too.
  const implied = ['root', 'root.default']
    .filter(path => !declared.some(queue => queue.name === path))
    .flatMap(path => describe(new XmlElement('queue'), path))
    .filter(
      queue =>
        Object.values(queue).filter(each => each !== undefined).length > 1
    );
  return { fairQueues: [...implied, ...declared] };
}

function queuesIn(parent: XmlElement): XmlElement[] {
  return childrenOf(parent, 'queue', 'pool');
}

function nameOf(element: XmlElement): string {
  return (element.attributes.name ?? '').trim();
}

/** Java also reads "0.5f". What is no number stays, for the description's reader to name. */
function numberIn(text: string | undefined): number | string | undefined {
  const number = Number(text?.replace(/(?<=\d)[fd]$/i, ''));
  return Number.isFinite(number) ? number : text;
}

function appLimit(text: string | undefined): number | string | undefined {
  return Number(text) > 1_000_000 ? undefined : numberIn(text);
}

function policyOf(text = ''): FairQueue['schedulingPolicy'] {
  if (/^drf$|DominantResource/i.test(text)) {
    return 'drf';
  }
  return /^fifo$|FifoPolicy/i.test(text) ? 'fifo' : text ? 'fair' : undefined;
}

/** Reads `50.0%`, `16384 mb, 8 vcores`, `50% cpu, 25% memory` and `vcores=8, memory-mb=25%`. */
function resourcesOf(text: string, cluster: IResources, queue: string) {
  const [memory, vcores] = (['memory', 'vcores'] as const).map(resource => {
    const { named, after } = SPELLINGS[resource];
    const [, number, unit] =
      new RegExp(String.raw`^${NUMBER}\s*(%)$`).exec(text) ??
      new RegExp(
        String.raw`\b(?:${named})\s*=\s*${NUMBER}\s*(%|\w*)`,
        'i'
      ).exec(text) ??
      new RegExp(String.raw`(?<![\d.])${NUMBER}\s*(${after})`, 'i').exec(
        text
      ) ??
      [];
    if (number === undefined) {
      return undefined;
    }
    const withUnit = readSize(number + unit);
    const amount = unit.startsWith('%')
      ? (cluster[resource] * Number(number)) / 100
      : 'size' in withUnit
        ? withUnit.size
        : Number(number);
    return Math.floor(Math.min(amount, 2 ** 30));
  });
  // Only the form with "=" may leave a resource out, which is then unlimited.
  const found = [memory, vcores].filter(each => each !== undefined).length;
  if (found < (text.includes('=') ? 1 : 2)) {
    throw new InputError(
      trans.__(
        'Queue %1: "%2" is not an amount such as "16384 mb, 8 vcores" or "%3".',
        queue,
        text.slice(0, 80),
        '50%'
      )
    );
  }
  return {
    memory: `${memory ?? cluster.memory}m`,
    vcores: vcores ?? cluster.vcores
  };
}
