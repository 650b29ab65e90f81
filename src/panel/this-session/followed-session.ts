import type { ISessionRef } from '../../cluster/apps';
import { ClusterFault } from '../../cluster/faults';
import type { ClusterReader } from '../../cluster/reader';
import { listSessions, reportOn } from '../../cluster/session/sight';
import { readSettings } from '../../cluster/spark/find';
import type { Properties } from '../../common/properties';
import { newestStarting } from '../../session/status/sighting';
import type { ISighting } from '../../session/status/sighting';
import {
  diagnosticsOf,
  plainStatus,
  statusOf
} from '../../session/status/status';
import type { IStatus } from '../../session/status/status';
import type { IClusterFacts } from '../../sizing/facts';
import type { ISessionBody } from '../../sizing/spark/livy-body';

/** Spark itself waits this long for its executors. In ms, like the rest. */
const EXECUTORS_START_WITHIN = 30_000;
const FACTS_STAY_FRESH = 15_000;
const INTERVAL = { changing: 3000, stuck: 15_000, settled: 60_000 };
/** A Spark UI that is not there after so many tries is out of reach. */
const SETTINGS_TRIES = 4;

/** One session of a notebook, from its start to its end. */
export class FollowedSession {
  constructor({ body, ref, isUnconfirmed }: FollowedSession.IOptions) {
    this._body = body;
    this._ref = ref ?? {};
    this._isReady = ref !== undefined;
    this.status = isUnconfirmed
      ? undefined
      : plainStatus(ref ? 'running' : 'starting');
  }

  /** Absent until the cluster confirms a session that only old output tells of. */
  status?: IStatus;
  /** The cluster as it was last read for this session. */
  facts?: IClusterFacts;
  /** Why the last look saw nothing. */
  fault?: ClusterFault;
  /** What YARN last said, which is lost once sparkmagic deletes the session. */
  diagnostics = '';
  /** sparkmagic's error. */
  error?: string;

  get ref(): ISessionRef {
    return this._ref;
  }

  get isReady(): boolean {
    return this._isReady;
  }

  get isOver(): boolean {
    return this.status?.phase === 'ended' || this.status?.phase === 'failed';
  }

  get uiUrl(): string | undefined {
    const { own, app } = this._sighting;
    // Livy's address is the one that works through a gateway.
    return own?.uiUrl ?? app?.uiUrl;
  }

  /** How long the next look can wait. */
  get interval(): number {
    if (this.status?.phase === 'running') {
      return INTERVAL.settled;
    }
    const isStuck = Date.now() - this._changedAt > EXECUTORS_START_WITHIN;
    return isStuck && this._isReady ? INTERVAL.stuck : INTERVAL.changing;
  }

  /** sparkmagic has named the session, which settles any guess. */
  becomeReady(ref: ISessionRef): void {
    if (ref.sessionId !== this._ref.sessionId) {
      this._sighting = {};
      this._settings = undefined;
      this._factsAt = 0;
    }
    this._ref = ref;
    this._isReady = true;
    if (!this._sighting.app || this._sighting.app.state !== 'RUNNING') {
      this._show(plainStatus('running'));
    }
  }

  end(error?: string): void {
    this.error = error ?? this.error;
    if (!this.isOver || error) {
      this._show(plainStatus(error && !this._isReady ? 'failed' : 'ended'));
    }
  }

  /** Ask Livy and YARN about the session, and the whole cluster only if it lacks something. */
  async look(reader: ClusterReader): Promise<void> {
    const wasReady = this._isReady;
    const sighting = await this._sight(reader);
    // What was read before the kernel spoke is out of date.
    const isCurrent = () => !this.isOver && this._isReady === wasReady;
    if (sighting && isCurrent()) {
      const { own, app } = (this._sighting = sighting);
      this._ref = {
        sessionId: this._ref.sessionId ?? own?.id,
        appId: this._ref.appId ?? own?.appId
      };
      if (this._judge().phase !== 'failed') {
        this.diagnostics = diagnosticsOf(sighting);
      }
      if (app?.state === 'RUNNING' && this._settingsTries < SETTINGS_TRIES) {
        this._settingsTries += Number(wasReady);
        this._settings ??= await readSettings(reader, app.id);
      }
    }
    const { phase } = this._judge();
    const isLacking = !/running|ended|failed/.test(phase);
    const isStale = Date.now() - this._factsAt > FACTS_STAY_FRESH;
    // The first reading also serves to mend the cell if the start fails.
    if (
      !this.fault &&
      (!this._factsAt || (isLacking && isStale && !this.isOver))
    ) {
      this._factsAt = Date.now();
      const { facts, faults } = await reader.read(this._ref);
      this.facts = facts ?? this.facts;
      // Another whole reading would send a refused login again.
      if (faults.some(({ needsLogin }) => needsLogin)) {
        this._factsAt = Infinity;
      }
    }
    if (sighting && isCurrent()) {
      this._show(this._judge());
    }
  }

  private async _sight(reader: ClusterReader): Promise<ISighting | undefined> {
    const listed = await listSessions(reader);
    const sessions = listed instanceof ClusterFault ? undefined : listed;
    const { sessionId, appId: knownAppId } = this._ref;
    const own =
      sessionId === undefined
        ? newestStarting(sessions ?? [], this._body ?? {})
        : // Livy numbers its sessions anew after a restart.
          sessions?.find(
            ({ id, appId }) =>
              id === sessionId &&
              (appId ?? knownAppId) === (knownAppId ?? appId)
          );
    const appId = knownAppId ?? own?.appId;
    const isRefused = listed instanceof ClusterFault && listed.needsLogin;
    const report =
      appId && !isRefused && !this._isYarnRefused
        ? await reportOn(reader, appId)
        : undefined;
    const app = report instanceof ClusterFault ? undefined : report;
    this._isYarnRefused ||= report instanceof ClusterFault && report.needsLogin;
    const isBlind = !sessions && !app;
    this.fault = isBlind
      ? [listed, report].find(each => each instanceof ClusterFault)
      : undefined;
    return isBlind ? undefined : { sessions, own, app };
  }

  private _judge(): IStatus {
    const lacksExecutors = /filling|short/.test(this.status?.phase ?? '');
    return statusOf({
      ...this._sighting,
      isReady: this._isReady,
      wasListed: this._ref.sessionId !== undefined,
      body: this._body,
      settings: this._settings,
      facts: this.facts,
      isOverdue:
        lacksExecutors && Date.now() - this._changedAt > EXECUTORS_START_WITHIN
    });
  }

  private _show(status: IStatus): void {
    if (status.label !== this.status?.label) {
      this._changedAt = Date.now();
    }
    this.status = status;
  }

  private readonly _body?: ISessionBody;
  private _ref: ISessionRef;
  private _isReady: boolean;
  private _sighting: ISighting = {};
  private _settings?: Properties;
  private _settingsTries = 0;
  private _isYarnRefused = false;
  private _factsAt = 0;
  private _changedAt = Date.now();
}

export namespace FollowedSession {
  export interface IOptions {
    /** What the kernel sent to Livy, where that was seen. */
    readonly body?: ISessionBody;
    /** For a session that is ready already. */
    readonly ref?: ISessionRef;
    readonly isUnconfirmed?: boolean;
  }
}
