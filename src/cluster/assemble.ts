import { firstSet } from '../common/properties';
import type { Properties } from '../common/properties';
import { maskEmbedded } from '../common/secrets';
import type { Assumption, IClusterFacts, IService } from '../sizing/facts';
import { isFair } from '../sizing/yarn/schedulers';
import { CAPACITY } from '../sizing/yarn/schedulers/capacity-tree';
import type { IAmbariFacts } from './ambari/facts';
import { isService, mergeApps, sessionUsers } from './apps';
import type { ISessionRef } from './apps';
import type { LivyEntry } from './livy';
import { masterLabelOf, masterOf, yarnFacts } from './yarn/facts';
import type { IYarnReplies } from './yarn/read';

const DEPLOY_MODE_KEYS = [
  'livy.spark.deploy-mode',
  'livy.spark.deployMode',
  'spark.submit.deployMode'
];

/** Whatever could be read of a cluster. */
export interface ISources {
  readonly name: string;
  /** The login, where there is one. */
  readonly login?: string;
  /** The session's user, where it was named. */
  readonly runAs?: string;
  readonly ambari?: IAmbariFacts;
  readonly yarn?: IYarnReplies;
  readonly livy?: readonly LivyEntry[];
  /** What a running Spark session said of itself. */
  readonly session?: {
    readonly sparkVersion: string;
    readonly spark: Properties;
  };
  readonly replaced?: ISessionRef;
}

/** Join the sources. Live YARN figures beat Ambari's saved ones. */
export function assembleFacts(sources: ISources): IClusterFacts | undefined {
  const { ambari, yarn, livy, login, session } = sources;
  const spark = ambari?.spark ?? session?.spark;
  const apps =
    yarn?.apps || livy
      ? mergeApps(yarn?.apps, livy ?? [], sources.replaced)
      : undefined;
  const replacedId = apps?.find(app => app.role === 'replaced')?.id;
  const replaced = yarn?.apps?.find(app => app.id === replacedId);
  const live = yarn && yarnFacts(yarn, replaced);
  const sizes = live ?? ambari;
  if (!sizes) {
    return undefined;
  }
  const scheduler = live?.scheduler;
  const properties = withoutUnset({
    ...scheduler?.inferred,
    ...ambari?.yarn,
    ...yarn?.conf,
    ...scheduler?.properties,
    ...spark
  });
  const services =
    yarn?.apps
      ?.filter(app => app.state === 'RUNNING' && isService(app))
      .map((app): IService => ({
        name: maskEmbedded(app.name),
        queue: app.queue,
        label: masterLabelOf(app),
        ...masterOf(app, scheduler?.usage ?? [])
      })) ??
    ambari?.thriftServers ??
    [];
  const users = sessionUsers(yarn?.apps ?? [], livy ?? []);
  const separateUsers = users.size > 1 || (ambari?.impersonates ?? false);
  const [livyUser] = separateUsers ? [] : users;

  const has = (key: string) => properties[key] !== undefined;
  const siteIsKnown = ambari !== undefined || yarn?.conf !== undefined;
  const doubts: Record<Assumption, boolean> = {
    'spark-defaults': !spark,
    'spark-version': !session,
    'deploy-mode':
      spark !== undefined &&
      !firstSet(properties, DEPLOY_MODE_KEYS) &&
      !/^yarn-/.test(properties['livy.spark.master'] ?? ''),
    'minimum-allocation':
      !siteIsKnown && !has('yarn.scheduler.minimum-allocation-mb'),
    'maximum-allocation': !has('yarn.scheduler.maximum-allocation-mb'),
    calculator:
      !ambari &&
      !isFair({ properties }) &&
      !has(`${CAPACITY}.resource-calculator`),
    queues:
      !scheduler && (isFair({ properties }) || !has(`${CAPACITY}.root.queues`)),
    'node-size': sizes.nodeSizeAssumed,
    services: !yarn?.apps && services.length > 0
  };
  return {
    name: ambari?.name ?? sources.name,
    sparkVersion: session?.sparkVersion,
    hadoopVersion: /^\d+\.\d+(\.\d+)?/.exec(yarn?.hadoopVersion ?? '')?.[0],
    nodes: sizes.nodes,
    properties,
    fairQueues: scheduler?.fairQueues ?? [],
    sharedLabels: yarn?.sharedLabels ?? [],
    services,
    apps,
    usage: scheduler?.usage,
    user: sources.runAs ?? replaced?.user ?? livyUser ?? login?.split('@')[0],
    separateUsers,
    assumed: (Object.keys(doubts) as Assumption[]).filter(name => doubts[name]),
    origins: {
      nodes: live ? 'yarn' : 'ambari',
      queues: scheduler ? 'yarn' : doubts.queues ? 'assumed' : 'ambari',
      spark: ambari?.spark ? 'ambari' : spark ? 'livy' : 'assumed',
      apps: [
        ...(yarn?.apps ? (['yarn'] as const) : []),
        ...(livy ? (['livy'] as const) : [])
      ]
    },
    readAt: Date.now()
  };
}

function withoutUnset(properties: Properties): Properties {
  return Object.fromEntries(
    Object.entries(properties).filter(([, value]) => value !== undefined)
  );
}
