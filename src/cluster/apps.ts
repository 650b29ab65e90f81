import { maskEmbedded } from '../common/secrets';
import { trans } from '../common/translation';
import type { IApp } from '../sizing/facts';
import type { LivyEntry } from './livy';
import { heldBy } from './yarn/facts';
import type { YarnApp } from './yarn/replies';

/** A notebook's session, as sparkmagic's output names it. */
export interface ISessionRef {
  readonly sessionId?: number;
  readonly appId?: string;
}

export function isService({
  name,
  queue
}: Pick<IApp, 'name' | 'queue'>): boolean {
  return (
    /(^|\.)thriftsvr$/.test(queue ?? '') ||
    /thrift[\s_-]*(server|jdbc)/i.test(name)
  );
}

/** Livy tags each app that it starts, before it knows the app's id. */
function livyTagOf({ applicationTags }: YarnApp): string | undefined {
  return /livy-((session|batch)-\d+)-/.exec(applicationTags ?? '')?.[1];
}

export function isSession(
  entry: LivyEntry,
  ref: ISessionRef | undefined
): boolean {
  // Livy numbers its sessions anew after a restart, so an app id is surer.
  return ref?.appId
    ? entry.appId === ref.appId
    : entry.kind === 'session' && entry.id === ref?.sessionId;
}

export function nameOfEntry({ name, kind, id }: LivyEntry): string {
  return maskEmbedded(
    name ??
      (kind === 'session'
        ? trans.__('Livy session %1', id)
        : trans.__('Livy batch %1', id))
  );
}

/** The apps that YARN and Livy list, each once. */
export function mergeApps(
  yarn: readonly YarnApp[] | undefined,
  livy: readonly LivyEntry[],
  replaced?: ISessionRef
): IApp[] {
  const replacedId =
    replaced?.appId ?? livy.find(entry => isSession(entry, replaced))?.appId;
  const roleOf = (app: IApp, isReplaced: boolean): IApp => {
    const role = isReplaced
      ? 'replaced'
      : isService(app)
        ? 'service'
        : undefined;
    return role ? { ...app, role } : app;
  };
  const tags = new Set(yarn?.map(livyTagOf));
  const fromYarn = (yarn ?? []).map(app =>
    roleOf(
      {
        name: maskEmbedded(app.name),
        id: app.id,
        user: app.user,
        queue: app.queue,
        held: heldBy(app),
        waiting: app.state !== 'RUNNING' || undefined,
        uiUrl: app.trackingUrl ?? undefined
      },
      replacedId
        ? app.id === replacedId
        : livyTagOf(app) === `session-${replaced?.sessionId}`
    )
  );
  const fromLivy = livy
    .filter(entry => !entry.hasEnded)
    // Where YARN is read it decides; Livy adds only what YARN has yet to see.
    .filter(
      entry => !yarn || (!entry.appId && !tags.has(`${entry.kind}-${entry.id}`))
    )
    .map(entry =>
      roleOf(
        {
          name: nameOfEntry(entry),
          id: entry.appId,
          user: entry.proxyUser ?? entry.owner,
          queue: entry.queue,
          waiting: /start/.test(entry.state) || undefined,
          uiUrl: entry.appInfo?.sparkUiUrl
        },
        isSession(entry, replaced)
      )
    );
  return [...fromYarn, ...fromLivy];
}

/** Who Livy's sessions run as on YARN, as far as the running apps show. */
export function sessionUsers(
  yarn: readonly YarnApp[],
  livy: readonly LivyEntry[]
): Set<string> {
  const ids = new Set(livy.map(entry => entry.appId));
  return new Set([
    ...yarn
      .filter(app => ids.has(app.id) || livyTagOf(app) || app.user === 'livy')
      .map(app => app.user),
    ...livy.flatMap(entry => entry.proxyUser ?? [])
  ]);
}
