import { InputError } from '../../common/input-error';
import type { Properties } from '../../common/properties';
import { trans } from '../../common/translation';
import { readSize } from '../../common/units';
import type { INodeGroup } from '../../sizing/facts';
import {
  DEFAULT_NODE,
  NODE_MEMORY,
  NODE_VCORES
} from '../../sizing/yarn/resources';
import type { IMerged } from './merge';
import { MissingFact } from './missing-fact';
import type { IContents } from './read';
import { expand } from './settings';

/** What the user says of the workers. Each beats the files. */
export interface INodeOptions {
  readonly nodes?: number;
  /** What YARN may use on each, in MiB. */
  readonly nodeMemory?: number;
  readonly nodeVcores?: number;
}

/** @throws A `MissingFact` if neither the files nor the user say enough. */
export function nodesOf(
  { vendor, workerCount, settings }: IContents,
  { properties, variables, unfilled }: IMerged,
  options: INodeOptions
): { nodes: INodeGroup[]; isGuess: boolean } {
  const hasWholeSite =
    !vendor && settings.some(file => file.kind === 'yarn-site');
  const listed = vendor?.workers.length
    ? vendor.workers
    : [{ count: workerCount, properties: {} }];
  let isGuess = false;
  const groups = listed.map(({ count, properties: own }) => {
    const set = (key: string) =>
      amountOf(
        key,
        expand((own as Properties)[key] ?? '', variables) || properties[key]
      );
    const memory = options.nodeMemory ?? set(NODE_MEMORY);
    const vcores = options.nodeVcores ?? set(NODE_VCORES);
    if (!memory && (!hasWholeSite || unfilled.includes(NODE_MEMORY))) {
      throw new MissingFact(
        'nodeMemory',
        trans.__(
          'The files do not say how much memory YARN has on a worker (%1).',
          NODE_MEMORY
        )
      );
    }
    // A client's copy of yarn-site.xml may lack what the workers' copy has.
    isGuess ||= !memory || !vcores;
    return {
      count,
      label: '',
      memory: memory ?? DEFAULT_NODE.memory,
      vcores: vcores ?? DEFAULT_NODE.vcores
    };
  });

  const counted = groups.flatMap(({ count, ...size }) =>
    count === undefined ? [] : [{ count, ...size }]
  );
  const open = groups.filter(group => group.count === undefined);
  const known = counted.reduce((total, group) => total + group.count, 0);
  const { nodes = open.length === 0 ? known : 0 } = options;
  if (nodes === 0) {
    throw new MissingFact(
      'nodes',
      trans.__('The files do not say how many workers there are.')
    );
  }
  if (nodes === known || (nodes > known && open.length === 1)) {
    const rest = open
      .slice(0, 1)
      .map(group => ({ ...group, count: nodes - known }));
    return { nodes: [...counted, ...rest], isGuess };
  }
  // Which kind of worker there is more of is unknown, so all count as the smallest.
  const [memory, vcores] = (['memory', 'vcores'] as const).map(resource =>
    Math.min(...groups.map(group => group[resource]))
  );
  isGuess ||= groups.some(
    group => group.memory > memory || group.vcores > vcores
  );
  return { nodes: [{ count: nodes, label: '', memory, vcores }], isGuess };
}

/** Nothing for -1, with which a NodeManager takes its machine's size. */
function amountOf(key: string, text = ''): number | undefined {
  const size = readSize(text);
  const amount =
    key === NODE_MEMORY && 'size' in size ? size.size : Number(text);
  if (!Number.isInteger(amount)) {
    throw new InputError(
      trans.__('%1 must be a whole number, not "%2".', key, text.slice(0, 40))
    );
  }
  return amount > 0 ? amount : undefined;
}
