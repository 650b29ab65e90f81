import { countOf, totalOf } from '../facts';
import type { INodeGroup } from '../facts';

/** Microsoft's HDInsight formula, with each step's figure. */
export interface IGuideFormula {
  readonly nodes: number;
  readonly totalMemory: number;
  readonly virtualCores: number;
  readonly memoryConstraint: number;
  readonly cpuConstraint: number;
  readonly numExecutors: number;
}

export function guideFormula(
  nodes: readonly INodeGroup[],
  apps: number,
  heap: number,
  cores: number
): IGuideFormula {
  const { memory, vcores } = totalOf(nodes);
  const memoryConstraint = Math.floor(memory / (heap * apps));
  const cpuConstraint = Math.floor(vcores / (cores * apps));
  return {
    nodes: countOf(nodes),
    totalMemory: memory,
    virtualCores: vcores,
    memoryConstraint,
    cpuConstraint,
    numExecutors: Math.min(memoryConstraint, cpuConstraint)
  };
}
