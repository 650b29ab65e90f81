import type { Properties } from '../../common/properties';
import { formatSparkSize } from '../../common/units';
import { checkBody, withChoices } from '../../sizing/check';
import type { IClusterFacts } from '../../sizing/facts';
import { isError } from '../../sizing/finding';
import type { IFinding } from '../../sizing/finding';
import { knowsDefaults } from '../../sizing/policy/cell-body';
import { overheadRule, pinnedOverheadKey } from '../../sizing/spark/containers';
import {
  confOf,
  mergeBodies,
  sparkPropertiesOf,
  without
} from '../../sizing/spark/livy-body';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { SparkSettings } from '../../sizing/spark/settings';
import type { ICause, IStartFix } from './cause';
import { MAX_MEMORY } from './size-refusals';

/** What is known of a failed session besides its log. */
export interface IStartContext {
  /** What the cell that failed holds. */
  readonly body?: ISessionBody;
  /** What was mended in that cell's text to read it, in words. */
  readonly mended?: readonly string[];
  /** sparkmagic's `session_configs_defaults`. */
  readonly underlying?: ISessionBody;
  readonly facts?: IClusterFacts;
}

export interface IMending {
  /** What `check` calls the cause, with its fix. */
  readonly checked?: IFinding;
  readonly fix?: IStartFix;
  /** What else stands in the way once that fix is made. */
  readonly further: readonly IFinding[];
  /** Whether the cell no longer has what the log shows. */
  readonly hasChanged?: boolean;
  /** The body with every fix made, unless it would still be refused. */
  readonly config?: ISessionBody;
}

/** One fix can uncover another fault: a queue, then two sizes, then the count. */
const MOST_FURTHER_FIXES = 5;
/** Spark's own overhead, a tenth of the heap, is seldom a multiple of this. */
const ROUND_OVERHEAD = 128;
const PLACEMENT = [
  'spark.yarn.queue',
  'spark.yarn.am.nodeLabelExpression',
  'spark.yarn.executor.nodeLabelExpression'
];

/** The fix for a cause, and the body to try next. Both have been through `check`. */
export function mend(cause: ICause, context: IStartContext): IMending {
  const { body, underlying, mended = [] } = context;
  const failed = body ?? {};
  const sent = (each: ISessionBody) => mergeBodies(underlying, each);
  const shown = shownSettings(cause, sent(failed), context);
  const logged = loggedCluster(cause, shown, context.facts);
  // A wait's figures held only for that moment.
  const lasting = cause.isWait ? {} : { ...shown, ...cause.limits };
  const cluster = context.facts && {
    ...context.facts,
    properties: { ...context.facts.properties, ...lasting }
  };
  const check = (each: ISessionBody) =>
    cluster || cause.isWait
      ? checkBody(sent(each), cluster)
      : checkBody(unplaced(sent(each)), logged);

  const isOfQueue = PLACEMENT[0] in shown;
  const checked = (
    isOfQueue ? check(failed) : checkBody(unplaced(sent(failed)), logged)
  ).findings.find(each => isError(each) && cause.checkedAs?.test(each.code));
  const fallback = cause.fallback?.(
    new SparkSettings(
      { ...logged.properties, ...sparkPropertiesOf(sent(failed)) },
      logged.sparkVersion
    )
  );
  const refusals = (each: ISessionBody) =>
    check(each).findings.filter(isError).length;
  const fix =
    checked?.fix ??
    (mended.length > 0 && /^(invalid|unknown-field|heap)/.test(cause.code)
      ? { label: mended.join('; '), choices: {} }
      : fallback && refusals(fixed(failed, fallback)) <= refusals(failed)
        ? fallback
        : undefined);
  if (!body || (!fix && !cause.isWait && !cause.checkedAs)) {
    return { checked, fix, further: [] };
  }

  const own = sparkPropertiesOf(sent(body));
  const hasChanged =
    !checked &&
    !fix &&
    !cause.isWait &&
    Object.entries(cause.shown ?? {}).some(
      ([key, value]) => own[key] && !value?.endsWith(own[key])
    );
  let config = fix ? fixed(body, fix) : body;
  const further: IFinding[] = [];
  while (further.length < MOST_FURTHER_FIXES) {
    const obstacle = check(config).findings.find(
      each =>
        isError(each) ||
        each.code === 'driver-waits' ||
        // A lower count alone would not have let the session start.
        (each.code === 'shortfall' && config !== body)
    );
    if (obstacle && obstacle.code !== checked?.code) {
      further.push(obstacle);
    }
    if (!obstacle?.fix || obstacle.code === checked?.code) {
      break;
    }
    config = fixed(config, obstacle.fix);
  }
  const isWorthTrying =
    (config !== body || hasChanged) && refusals(config) === 0;
  return {
    checked,
    fix,
    further,
    hasChanged,
    ...(isWorthTrying && { config })
  };
}

function fixed(body: ISessionBody, { choices, drops }: IStartFix) {
  return without(withChoices(body, choices), drops ? [drops] : []);
}

/** The log's settings, which stand in for the cluster's defaults under the cell. */
function shownSettings(
  { shown = {}, overhead, limits }: ICause,
  sent: ISessionBody,
  { body, facts }: IStartContext
): Properties {
  if (!overhead) {
    return shown;
  }
  const { role, heap, size } = overhead;
  const own = sparkPropertiesOf(sent);
  const spark = new SparkSettings(
    { ...facts?.properties, ...own },
    facts?.sparkVersion
  );
  const max = Number(limits?.[MAX_MEMORY]);
  // An overhead that was set stays as it is when the heap shrinks.
  const mayBeSet =
    overheadRule(spark, role)(heap) !== size ||
    (!body && size % ROUND_OVERHEAD === 0 && size < max / 2);
  return mayBeSet && !pinnedOverheadKey(new SparkSettings(own, undefined), role)
    ? { ...shown, [`spark.${role}.memoryOverhead`]: formatSparkSize(size) }
    : shown;
}

/** A cluster with room for anything, and no limits but those in the log. */
function loggedCluster(
  { limits, oldestSpark }: ICause,
  shown: Properties,
  facts: IClusterFacts | undefined
): IClusterFacts {
  const defaults = Object.entries({ ...facts?.properties, ...shown }).filter(
    ([key]) => /^(spark|livy)\./.test(key) && !PLACEMENT.includes(key)
  );
  return {
    name: '',
    sparkVersion: facts?.sparkVersion ?? oldestSpark,
    nodes: [{ count: 1, memory: 2 ** 24, vcores: 2 ** 12, label: '' }],
    properties: { ...Object.fromEntries(defaults), ...limits },
    fairQueues: [],
    sharedLabels: [],
    services: [],
    separateUsers: false,
    assumed: facts && knowsDefaults(facts) ? [] : ['spark-defaults'],
    origins: { nodes: 'assumed', queues: 'assumed', spark: 'assumed', apps: [] }
  };
}

/** That cluster has one queue and no labels. */
function unplaced(body: ISessionBody): ISessionBody {
  return {
    ...without(body, ['queue']),
    conf: without(confOf(body), PLACEMENT)
  };
}
