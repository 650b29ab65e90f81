import type { IClusterFacts } from '../facts';
import type { IChoices, IRequest } from '../request';
import { mergeBodies } from '../spark/livy-body';
import type { ISessionBody } from '../spark/livy-body';
import { placementRefusals } from '../yarn/refusals';
import { Session } from '../yarn/session';
import type { IContainer } from '../yarn/session';
import { defaultAppCount } from './app-count';
import { baseBody } from './cell-body';
import { guideFormula } from './guide-formula';
import type { IGuideFormula } from './guide-formula';
import { chooseSize } from './profiles';
import type { IExecutorSize } from './profiles';
import { Share } from './share';
import type { ICount } from './share';

/** A request worked out to a size and a count, before any words are put to it. */
export interface ISizing extends ICount {
  readonly request: IRequest;
  readonly base: ISessionBody;
  readonly session: Session;
  readonly share: Share;
  readonly size: IExecutorSize;
  readonly executor: IContainer;
  /** The count fitted to YARN, whichever method and cap were chosen. */
  readonly fitted: ICount;
  readonly guide: IGuideFormula;
}

export function sizeRequest(facts: IClusterFacts, request: IRequest): ISizing {
  const base = baseBody(facts, request);
  const session = new Session(
    facts,
    mergeBodies(request.underlying, base),
    !request.keepLowOverhead
  );
  const oversubscribed =
    (request.oversubscribeCpu ?? request.profile === 'concurrent') &&
    !session.queue.enforcesCores;
  const apps = request.apps ?? defaultAppCount(facts, base, request.underlying);
  const share = new Share(session, apps, oversubscribed);
  const size = chooseSize(share, request);
  const { heap, cores } = size;
  const isRefused = placementRefusals(session).length > 0;
  const fitted: ICount = isRefused
    ? { count: 0, limitedBy: 'refused' }
    : share.explained(heap, cores);
  const guide = guideFormula(session.executorNodes, share.apps, heap, cores);

  let answer = fitted;
  const isAccepted = !isRefused && fitted.limitedBy !== 'maximum-allocation';
  if (request.method === 'guide' && isAccepted) {
    answer = { count: guide.numExecutors, limitedBy: 'guide' };
  }
  if (request.maxExecutors && request.maxExecutors < answer.count) {
    answer = { count: request.maxExecutors, limitedBy: 'max-executors' };
  }
  const executor = session.executor(heap, cores);
  return {
    ...answer,
    request,
    base,
    session,
    share,
    size,
    executor,
    fitted,
    guide
  };
}

/** The same request with some choices changed. */
export function resized(
  { session, request, share }: ISizing,
  choices: IChoices
): ISizing {
  // Of all choices, only the queue moves the default app count.
  const apps = choices.queue ? request.apps : share.apps;
  const conf = choices.conf
    ? { ...request.conf, ...choices.conf }
    : request.conf;
  return sizeRequest(session.facts, { ...request, apps, ...choices, conf });
}
