import type { IJobRun, IQueryPlan } from '../../session/review/run';
import type { SparkApplication } from './application';
import { Queries, Query } from './replies';
import type { Stage } from './replies';

const PLANS_READ = 3;
/** As many as Spark keeps by default. */
const QUERIES_LISTED = 1000;

const FIXED_COUNT = /(?:(\d+)\)|SinglePartition), REPARTITION_(?:BY|WITH)_NUM/g;

/** The SQL plans of the first few stages that read a shuffle. Spark 3.0 and later. */
export async function readPlans(
  app: SparkApplication,
  stages: readonly Stage[],
  jobs: readonly IJobRun[]
): Promise<Map<Stage, IQueryPlan>> {
  const readers = stages
    .filter(stage => stage.shuffleReadBytes > 0)
    .slice(0, PLANS_READ);
  const queries =
    readers.length > 0 && jobs.length > 0
      ? await app.tryGet(
          'sql',
          Queries,
          'details=false',
          'planDescription=false',
          `length=${QUERIES_LISTED}`
        )
      : undefined;
  const plans = await Promise.all(
    readers.map(async stage => {
      const own = jobs.filter(job => job.stages.includes(stage.stageId));
      const query = queries?.find(each =>
        [each.runningJobIds, each.successJobIds, each.failedJobIds].some(ids =>
          own.some(job => ids.includes(job.id))
        )
      );
      const reply =
        query && (await app.tryGet(`sql/${query.id}`, Query, 'details=false'));
      return reply ? [[stage, planOf(reply.planDescription)] as const] : [];
    })
  );
  return new Map(plans.flat());
}

/** Only these facts are kept: the text may hold the user's data. */
function planOf(text: string): IQueryPlan {
  // Adaptive execution may have turned the first plan's join into a broadcast.
  const final = text.replace(/== Initial Plan ==[\s\S]*/, '');
  return {
    hasShuffledJoin: /SortMergeJoin|ShuffledHashJoin/.test(final),
    isCoalesced: /\bcoalesced\b/.test(text),
    fixedCounts: [...text.matchAll(FIXED_COUNT)].map(([, count = 1]) =>
      Number(count)
    )
  };
}
