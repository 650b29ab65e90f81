import { VDomModel } from '@jupyterlab/ui-components';
import { Poll } from '@lumino/polling';

import { kernelLanguage } from '../../cell/placement';
import type { ISessionRef } from '../../cluster/apps';
import { readDescription } from '../../cluster/description/read';
import type { Description } from '../../cluster/description/schema';
import { ClusterReader } from '../../cluster/reader';
import { messageOf } from '../../common/input-error';
import type { IClusterFacts } from '../../sizing/facts';
import { LiveCluster } from './live-cluster';
import type { Preferences } from './preferences';
import type { ISurvey, Relay } from './relay';
import { connectThrough } from './relayed-connection';
import { SESSION_ID, describedId, listSources } from './sources';
import type { Source } from './sources';

const MAX_BACKOFF = 5 * 60_000;
/** Asking the relay again so soon would only slow the first reading down. */
const SURVEY_STAYS_FRESH = 500;

/** Which cluster the panel shows, and what is known of it. */
export class ClusterModel extends VDomModel {
  constructor(
    readonly relay: Relay,
    public survey: ISurvey,
    private readonly _preferences: Preferences
  ) {
    super();
    this._chosen = _preferences.values.cluster;
    this._poll = new Poll({
      name: 'jupyterlab-spark-tuner:refresh',
      factory: () => this._tick(),
      standby: () => !this._isVisible || document.hidden
    });
    this._applyPreferences();
    _preferences.changed.connect(this._applyPreferences, this);
  }

  sources: readonly Source[] = [];
  source?: Source;
  /** Set while the source is a connection. */
  live?: LiveCluster;
  /** Why a described cluster cannot be used. */
  problem?: string;

  get facts(): IClusterFacts | undefined {
    return this.live ? this.live.facts : this._fixedFacts;
  }

  /** Whether only the user's login can help. It is never retried unasked. */
  get needsLogin(): boolean {
    const { source, live } = this;
    const reading = live?.reading;
    return (
      source?.kind === 'connection' &&
      (source.connection.needsPassword ||
        (!reading?.facts && !!reading?.faults.some(fault => fault.needsLogin)))
    );
  }

  setVisible(isVisible: boolean): void {
    const wasVisible = this._isVisible;
    this._isVisible = isVisible;
    if (isVisible && !wasVisible) {
      const isJustLoaded = Date.now() - this._loadedAt < SURVEY_STAYS_FRESH;
      void (isJustLoaded ? this._read() : this.refresh());
    }
  }

  /** Follow the active notebook: its kernel's endpoint, and its own session. */
  follow(kernelName: string, session: ISessionRef | undefined): void {
    const isSameSession =
      JSON.stringify(session) === JSON.stringify(this._session);
    const before = this.live;
    this._language = kernelLanguage(kernelName);
    this._session = session;
    this._resolve();
    if (this._isVisible && (this.live !== before || !isSameSession)) {
      void this._read();
    }
  }

  /** Read the cluster now. */
  async refresh(): Promise<void> {
    const known = this.live;
    // The connection rarely changes, so reading it need not wait for the survey.
    const reading = this._read();
    await this._resurvey();
    await (this.live === known ? reading : this._read());
    if (!this._poll.isDisposed) {
      void this._poll.schedule({
        interval: this._poll.frequency.interval,
        phase: 'standby'
      });
    }
  }

  async choose(id: string): Promise<void> {
    this._chosen = id;
    await this._resurvey();
    // sparkmagic's connection follows the kernel; the sample is only a trial.
    const isLasting = /^(saved|preset|described):/.test(id);
    const remembered = isLasting ? id : '';
    const saving =
      id === SESSION_ID || remembered === this._preferences.values.cluster
        ? undefined
        : this._preferences.set('cluster', remembered).catch(console.warn);
    await Promise.all([saving, this._read()]);
  }

  /** Store a described cluster in place of any of its name, and choose it. */
  async describe(description: Description, replacing?: string): Promise<void> {
    const id = describedId(description);
    await this._preferences.set('describedClusters', [
      ...this._describedApartFrom(id, replacing),
      description
    ]);
    await this.choose(id);
  }

  async useSessionFacts(facts: IClusterFacts): Promise<void> {
    this._sessionFacts = facts;
    await this.choose(SESSION_ID);
  }

  async forget(id: string): Promise<void> {
    await (id.startsWith('saved:')
      ? this.relay.forget(id)
      : this._preferences.set(
          'describedClusters',
          this._describedApartFrom(id)
        ));
    await this.choose(this._chosen === id ? '' : this._chosen);
  }

  dispose(): void {
    this._poll.dispose();
    super.dispose();
  }

  /** Ask the relay what it knows. This contacts no cluster. */
  private async _resurvey(): Promise<void> {
    const ticket = ++this._surveys;
    const survey = await this.relay.survey();
    if (ticket < this._surveys) {
      return;
    }
    // A passing fault must not cost the connection and its last good facts.
    const isOutage =
      survey.problems.length > 0 && survey.connections.length === 0;
    this.survey = isOutage
      ? { ...this.survey, problems: survey.problems }
      : survey;
    this._resolve();
  }

  private async _read(): Promise<void> {
    const { source, live } = this;
    if (source?.kind === 'connection' && !source.connection.needsPassword) {
      await live?.refresh(this._session);
    }
  }

  private async _tick(): Promise<void> {
    if (this.live?.isLoading || this.needsLogin) {
      return;
    }
    await this._read();
    const reading = this.live?.reading;
    const isStrained = reading?.faults.some(
      ({ kind }) => kind === 'too-many-requests'
    );
    if (reading && (!reading.facts || isStrained)) {
      // A rejection is what makes the poll back off.
      throw new Error('The cluster could not be read.');
    }
  }

  private _applyPreferences(): void {
    const interval = this._preferences.values.refreshSeconds * 1000;
    const max = Math.max(interval, MAX_BACKOFF);
    this._poll.frequency = { interval, backoff: true, max };
    this._resolve();
  }

  private _resolve(): void {
    const { connections, kernelConnections } = this.survey;
    this.sources = listSources(
      connections,
      this._preferences.values.describedClusters,
      this._sessionFacts
    );
    const candidates = [
      this._chosen,
      kernelConnections[this._language],
      connections[0]?.id
    ];
    const [source] = candidates.flatMap(id =>
      this.sources.filter(each => each.id === id)
    );
    if (JSON.stringify(source) !== JSON.stringify(this.source)) {
      this._open(source);
    }
    this.stateChanged.emit();
  }

  private _open(source: Source | undefined): void {
    this.source = source;
    this.live = this.problem = this._fixedFacts = undefined;
    if (source?.kind === 'connection') {
      const reader = new ClusterReader(
        connectThrough(this.relay, source.connection)
      );
      this.live = new LiveCluster(reader, () => this.stateChanged.emit());
    } else if (source?.kind === 'session') {
      this._fixedFacts = source.facts;
    } else if (source) {
      try {
        this._fixedFacts = readDescription(source.description);
      } catch (error) {
        this.problem = messageOf(error);
      }
    }
  }

  private _describedApartFrom(...ids: (string | undefined)[]): Description[] {
    return this._preferences.values.describedClusters.filter(
      description => !ids.includes(describedId(description))
    );
  }

  private _chosen: string;
  private _language = 'python';
  private _session?: ISessionRef;
  private _sessionFacts?: IClusterFacts;
  private _fixedFacts?: IClusterFacts;
  private _isVisible = false;
  private _surveys = 0;
  private readonly _loadedAt = Date.now();
  private readonly _poll: Poll;
}
