import { trans } from '../../common/translation';
import { GIB, formatSize, formatSparkSize } from '../../common/units';
import type { IFinding } from '../finding';
import { OVERHEAD } from '../policy/cell-body';
import { MAX_HEAP } from '../policy/profiles';
import type { IChoices } from '../request';
import {
  isLowOverhead,
  pinnedOverheadKey,
  usualOverhead
} from '../spark/containers';
import type { IAsk } from '../spark/containers';
import type { SparkSettings } from '../spark/settings';
import { coresFix, heapFix } from './fixes';

const MOST_CORES = 4;
const INTERNAL_FRACTIONS = {
  'spark.storage.unrollFraction': 0.2,
  'spark.storage.safetyFraction': 0.9
};

/**
 * What is risky in a session's settings, on any cluster.
 *
 * @param choices - Given for a plan, so that a profile's own size is not faulted.
 */
export function settingAdvice(
  spark: SparkSettings,
  executor: IAsk,
  choices?: IChoices
): IFinding[] {
  return [
    ...(!choices || choices.executorCores ? manyCores(executor) : []),
    ...largeHeap(executor),
    ...lowOverhead(spark, executor, choices !== undefined),
    ...internalFractions(spark),
    ...gpus(spark)
  ];
}

function manyCores({ cores }: IAsk): IFinding[] {
  if (cores <= MOST_CORES) {
    return [];
  }
  return [
    {
      code: 'many-cores',
      severity: 'warning',
      setting: 'spark.executor.cores',
      message: trans.__(
        '%1 cores share one heap. Above %2, garbage collection may slow every task (executorCores).',
        cores,
        MOST_CORES
      ),
      fix: coresFix(MOST_CORES)
    }
  ];
}

function largeHeap({ heap }: IAsk): IFinding[] {
  if (heap < 32 * GIB) {
    return [];
  }
  return [
    {
      code: 'large-heap',
      severity: 'warning',
      setting: 'spark.executor.memory',
      message: trans.__(
        'A heap of %1 loses compressed pointers and pauses longer for garbage collection. Stay under 32 GiB (executorMemory).',
        formatSize(heap)
      ),
      fix: heapFix(MAX_HEAP)
    }
  ];
}

function lowOverhead(
  spark: SparkSettings,
  { heap, overhead }: IAsk,
  isPlan: boolean
): IFinding[] {
  if (!isLowOverhead(overhead, heap)) {
    return [];
  }
  const setting =
    pinnedOverheadKey(spark, 'executor') ??
    'spark.executor.memoryOverheadFactor';
  const raised = usualOverhead(heap);
  return [
    {
      code: 'low-overhead',
      severity: 'warning',
      setting,
      message: trans.__(
        '%1 leaves %2 beside a heap of %3. Under a tenth, YARN may kill executors for their memory: set %4 to %5.',
        setting,
        formatSize(overhead),
        formatSize(heap),
        OVERHEAD,
        formatSparkSize(raised)
      ),
      fix: {
        label: trans.__('Raise overhead to %1', formatSize(raised)),
        choices: isPlan
          ? { keepLowOverhead: false }
          : { conf: { [OVERHEAD]: formatSparkSize(raised) } }
      }
    }
  ];
}

function internalFractions(spark: SparkSettings): IFinding[] {
  return Object.entries(INTERNAL_FRACTIONS)
    .filter(([key, usual]) => Number(spark.text(key) ?? usual) !== usual)
    .map(([key, usual]) => ({
      code: 'internal-fraction',
      severity: 'warning',
      setting: key,
      message: trans.__(
        '%1 is %2. Spark uses it internally, and it should stay at %3.',
        key,
        spark.text(key) ?? '',
        usual
      ),
      fix: {
        label: trans.__('Set it to %1', usual),
        choices: { conf: { [key]: String(usual) } }
      }
    }));
}

function gpus(spark: SparkSettings): IFinding[] {
  const setting = Object.keys(spark.properties).find(
    key =>
      /^spark\.(yarn\.)?(executor|driver|am|task)\.resource\..+\.amount$/.test(
        key
      ) && Number(spark.text(key)) > 0
  );
  if (!setting) {
    return [];
  }
  const message = trans.__(
    '%1 asks for GPUs or another resource that is not modelled. YARN may grant fewer executors than memory and cores allow.',
    setting
  );
  return [{ code: 'gpu-not-modelled', severity: 'warning', setting, message }];
}
