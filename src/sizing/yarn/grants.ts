import { largestPassing } from '../../common/bisect';
import { neighbours } from './neighbours';
import type { IOccupancy } from './occupancy';
import { Packer, slotsIn } from './packing';
import { mayStall } from './reservation-stall';
import { NOTHING, fitsIn, plus } from './resources';
import type { IResources } from './resources';
import { namesQueue } from './schedulers/queue';
import type {
  IAdmissionLimit,
  ICeiling,
  IQueueLimit
} from './schedulers/queue';
import type { Session } from './session';

/** What YARN can run out of. */
export type YarnLimit =
  | 'node-memory'
  | 'node-cores'
  | 'queue-maximum'
  | 'user-limit'
  /** A driver finds no room once the other sessions are running. */
  | 'driver-room';

/** How many executors each session is sure to get, and why no more. */
export interface IGrant {
  readonly count: number;
  readonly limitedBy: YarnLimit;
  /** The queue setting behind the limit, where one is. */
  readonly ceiling?: ICeiling;
  /** Where the nodes limit: the executors that fit beside drivers and services. */
  readonly slots?: number;
  /** Set where a driver cannot start even if no executor does. */
  readonly driverBlocked?: boolean;
}

/** Works out what YARN grants `apps` alike sessions, for any executor size. */
export class YarnGrants {
  constructor(
    private readonly _session: Session,
    private readonly _occupancy: IOccupancy,
    private readonly _apps: number,
    private readonly _mostSteps?: number
  ) {
    const { queue, masterLabel, executorLabel, facts } = _session;
    const inOwnQueue = neighbours(_session)?.filter(app =>
      namesQueue(app.queue ?? '', queue.path)
    );
    this._inOwnQueue = Math.min((inOwnQueue?.length ?? 0) + 1, _apps);
    this._isByOthers =
      facts.separateUsers ||
      (!!queue.placement.isPerUser &&
        inOwnQueue?.length !== neighbours(_session)?.length);
    this._master = _session.master.granted;
    this._together = masterLabel === executorLabel;
    this._executorLimits = queue.limits(executorLabel, _occupancy.load);
    this._masterLimits = this._together
      ? this._executorLimits
      : queue.limits(masterLabel, _occupancy.load);
    this._masterPacker = this._packer(masterLabel, _apps);
    this._executorPacker = this._together
      ? this._masterPacker
      : this._packer(executorLabel, 0);
    this._lenders = (executorLabel ? [] : facts.sharedLabels).map(label =>
      this._packer(label, label === masterLabel ? _apps : 0)
    );
    this._blocked = this._blockedDriver();
  }

  /** Whether YARN may grant a little more than is said here. */
  get isCautious(): boolean {
    const packers = [this._executorPacker, ...this._lenders];
    return !!this._occupancy.isCoarse || packers.some(each => each.isCautious);
  }

  count(executor: IResources): number {
    return this._remembered(executor).count;
  }

  /** The count with its cause, which costs more to find. */
  grant(executor: IResources): IGrant {
    const grant = this._remembered(executor);
    return grant.limitedBy === 'node-memory' && this._lacksCores(executor)
      ? { ...grant, limitedBy: 'node-cores' }
      : grant;
  }

  /** How many sessions the queue lets start, and what holds the next one back. */
  admission(
    executor: IResources,
    count: number
  ): { admitted: number; hold?: IAdmissionLimit } {
    const { queue, masterLabel } = this._session;
    const each = plus(this._master, executor, count);
    const holdAfter = (started: number) =>
      queue.holdsBack(
        {
          master: this._master,
          label: masterLabel,
          started,
          held: plus(NOTHING, each, started),
          sameUser: !this._isByOthers
        },
        this._occupancy.load
      );
    const startsAsNumber = (position: number) => !holdAfter(position - 1);
    if (startsAsNumber(this._apps)) {
      return { admitted: this._apps };
    }
    const admitted = largestPassing(1, this._apps - 1, startsAsNumber);
    return { admitted, hold: holdAfter(admitted) };
  }

  private _remembered(executor: IResources): IGrant {
    const key = `${executor.memory} ${executor.vcores}`;
    let grant = this._grants.get(key);
    if (!grant) {
      grant = this._blocked ?? this._grant(executor);
      this._grants.set(key, grant);
    }
    return grant;
  }

  private _grant(executor: IResources): IGrant {
    const lent = this._lenders.reduce(
      (total, lender) => total + lender.leastSlots(executor),
      0
    );
    const slots = this._executorPacker.leastSlots(executor);
    const grants: IGrant[] = [
      {
        count: Math.floor((slots + lent) / this._apps),
        limitedBy: 'node-memory',
        slots: slots + lent
      },
      ...this._executorLimits.map(limit => ({
        count: this._withinLimit(limit, executor, slots, lent),
        limitedBy: limit.kind,
        ceiling: limit
      }))
    ];
    let grant = grants.reduce((least, each) =>
      each.count < least.count ? each : least
    );
    if (this._together && this._apps > 1) {
      grant = this._leavingRoomForDrivers(grant, executor, lent > 0);
    } else if (lent > 0 && this._apps > 1) {
      grant = this._leavingRoomOnLentNodes(grant, executor, lent);
    }
    const demand = { apps: this._apps, count: grant.count, executor };
    const ceiling = this._executorLimits.find(
      limit =>
        lent === 0 && mayStall(this._session, this._occupancy, limit, demand)
    );
    return ceiling
      ? { count: grant.count - 1, limitedBy: 'queue-maximum', ceiling }
      : grant;
  }

  private _withinLimit(
    limit: IQueueLimit,
    executor: IResources,
    slots: number,
    lent: number
  ): number {
    const sessions = this._sessionsUnder(limit);
    const masters = plus(NOTHING, this._master, this._together ? sessions : 0);
    const admits = (count: number) =>
      limit.admits(plus(masters, executor, count - 1), executor);
    const admitted = admits(slots) ? slots : largestPassing(1, slots, admits);
    // Other users may have taken their part of what is lent.
    return Math.floor(admitted / sessions + lent / this._apps + 1e-9);
  }

  /**
   * Lower a grant until no order of starts shuts a later driver out.
   *
   * #### Notes
   * Two 25 GiB nodes hold two 12 GiB drivers and eight 3 GiB executors. But if
   * the first app's driver takes one node, its executors may fill both so far
   * that the second driver fits on neither.
   */
  private _leavingRoomForDrivers(
    grant: IGrant,
    executor: IResources,
    mayBorrow: boolean
  ): IGrant {
    const { queue, executorLabel } = this._session;
    // Where an executor still fits, so does a driver that is no larger.
    if (!mayBorrow && fitsIn(this._master, executor, queue.enforcesCores)) {
      return grant;
    }
    const slots = this._session.executorNodes.reduce(
      (all, node) =>
        node.label === executorLabel
          ? all + node.count * slotsIn(node, executor, queue.enforcesCores)
          : all,
      0
    );
    const held = (sessions: number, executors: number) =>
      plus(plus(NOTHING, this._master, sessions), executor, executors);
    const canHold = (sessions: number, executors: number) =>
      executors <= slots &&
      this._masterLimits.every(limit =>
        this._sessionsUnder(limit) > 1
          ? limit.admits(held(sessions, executors - 1), executor)
          : limit.admits(held(1, Math.ceil(executors / sessions) - 1), executor)
      );
    let least = grant;
    const stopBelow = (
      sessions: number,
      fewest: number,
      ceiling?: IQueueLimit
    ) => {
      const count = Math.max(Math.ceil(fewest / sessions) - 1, 0);
      if (count < least.count && canHold(sessions, fewest)) {
        least = { count, limitedBy: 'driver-room', ceiling };
      }
    };
    const onNodes = this._masterPacker.fewestToShutOutDriver(executor);
    const atRisk = new Set(
      this._masterLimits.filter(each => this._sessionsUnder(each) > 1)
    );
    for (let earlier = this._apps - 1; earlier > 0; earlier--) {
      stopBelow(earlier, onNodes[earlier]);
      for (const limit of atRisk) {
        const isHarmless = (executors: number) =>
          limit.admits(held(earlier, executors), this._master);
        const mayFill = !isHarmless(earlier * least.count);
        if (mayFill) {
          stopBelow(earlier, largestPassing(1, slots, isHarmless) + 1, limit);
        }
        // Fewer sessions fill the queue only if these do, and only on borrowed nodes.
        if (!mayFill || !mayBorrow) {
          atRisk.delete(limit);
        }
      }
    }
    return least;
  }

  /** As on EMR, where drivers need the core nodes and executors spill onto them. */
  private _leavingRoomOnLentNodes(
    grant: IGrant,
    executor: IResources,
    lent: number
  ): IGrant {
    const { facts, masterLabel, queue } = this._session;
    if (
      !facts.sharedLabels.includes(masterLabel) ||
      fitsIn(this._master, executor, queue.enforcesCores)
    ) {
      return grant;
    }
    const elsewhere = Math.max(grant.count * this._apps - lent, 0);
    const earlier = this._apps - 1;
    const fewest = this._masterPacker.fewestToShutOutDriver(executor)[earlier];
    const count = Math.max(Math.ceil((elsewhere + fewest) / earlier) - 1, 0);
    return count < grant.count ? { count, limitedBy: 'driver-room' } : grant;
  }

  private _blockedDriver(): IGrant | undefined {
    const blocked = { count: 0, driverBlocked: true };
    const besideServices = this._packer(this._session.masterLabel, 0);
    if (besideServices.leastSlots(this._master) < this._apps) {
      return { ...blocked, limitedBy: 'driver-room' };
    }
    const limit = this._masterLimits.find(each => {
      const earlier = this._sessionsUnder(each) - 1;
      return !each.admits(plus(NOTHING, this._master, earlier), this._master);
    });
    return limit && { ...blocked, limitedBy: limit.kind, ceiling: limit };
  }

  /** Whether each session would get more, if only YARN did not count cores. */
  private _lacksCores(executor: IResources): boolean {
    const { queue, executorLabel } = this._session;
    if (!queue.enforcesCores) {
      return false;
    }
    const drivers = this._together ? this._apps : 0;
    this._memoryOnlyPacker ??= this._packer(executorLabel, drivers, false);
    const each = (packer: Packer) =>
      Math.floor(packer.leastSlots(executor) / this._apps);
    return each(this._memoryOnlyPacker) > each(this._executorPacker);
  }

  private _sessionsUnder({ kind, isOwnQueue }: IQueueLimit): number {
    if (!this._isByOthers) {
      return this._apps;
    }
    return isOwnQueue
      ? this._inOwnQueue
      : kind === 'user-limit'
        ? 1
        : this._apps;
  }

  private _packer(
    label: string,
    drivers: number,
    enforcesCores = this._session.queue.enforcesCores
  ): Packer {
    const { nodes, unplaced } = this._occupancy;
    return new Packer(
      nodes.filter(node => node.label === label),
      { size: this._master, count: drivers },
      unplaced.get(label) ?? [],
      enforcesCores,
      this._mostSteps
    );
  }

  private readonly _master: IResources;
  /** Whether the other sessions are other users'. */
  private readonly _isByOthers: boolean;
  /** Where each user has a queue: how many of the sessions are in this user's. */
  private readonly _inOwnQueue: number;
  /** Whether drivers and executors compete for the same nodes. */
  private readonly _together: boolean;
  private readonly _executorLimits: readonly IQueueLimit[];
  private readonly _masterLimits: readonly IQueueLimit[];
  private readonly _masterPacker: Packer;
  private readonly _executorPacker: Packer;
  private readonly _lenders: readonly Packer[];
  private readonly _blocked?: IGrant;
  private readonly _grants = new Map<string, IGrant>();
  private _memoryOnlyPacker?: Packer;
}
