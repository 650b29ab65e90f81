import { largestPassing } from '../../common/bisect';
import { serviceKinds } from './occupancy';
import type { IOccupancy } from './occupancy';
import { Packer, slotsIn } from './packing';
import { mayStall } from './reservation-stall';
import { NOTHING, fitsIn, plus } from './resources';
import type { IResources } from './resources';
import type { ICeiling, IHold, IQueueLimit } from './schedulers/queue';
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
    private readonly _apps: number
  ) {
    const { queue, masterLabel, executorLabel, facts } = _session;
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

  grant(executor: IResources): IGrant {
    const key = `${executor.memory} ${executor.vcores}`;
    let grant = this._grants.get(key);
    if (!grant) {
      grant = this._blocked ?? this._grant(executor);
      this._grants.set(key, grant);
    }
    return grant;
  }

  /** How many sessions the queue lets start, and what holds the next one back. */
  admission(
    executor: IResources,
    count: number
  ): { admitted: number; hold?: IHold } {
    const { queue, masterLabel, facts } = this._session;
    const each = plus(this._master, executor, count);
    for (let started = 0; started < this._apps; started++) {
      const hold = queue.holdsBack(
        {
          master: this._master,
          label: masterLabel,
          started,
          held: plus(NOTHING, each, started),
          sameUser: !facts.separateUsers
        },
        this._occupancy.load
      );
      if (hold) {
        return { admitted: started, hold };
      }
    }
    return { admitted: this._apps };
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
        limitedBy: this._scarcerOnNodes(executor),
        slots: slots + lent
      },
      ...this._executorLimits.map(limit => ({
        count: this._withinLimit(limit, executor, slots, lent),
        limitedBy: limit.kind,
        ceiling: limit
      }))
    ];
    if (this._together && this._apps > 1) {
      grants.push(...this._lastDriverLimits(executor, lent > 0));
    }
    const grant = grants.reduce((least, each) =>
      each.count < least.count ? each : least
    );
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
    const admitted = largestPassing(1, slots, count =>
      limit.admits(plus(masters, executor, count - 1), executor)
    );
    // Other users may have taken their part of what is lent.
    return Math.floor(admitted / sessions + lent / this._apps + 1e-9);
  }

  /** The most that each earlier session may hold and let a later driver in. */
  private _lastDriverLimits(
    executor: IResources,
    mayBorrow: boolean
  ): IGrant[] {
    const { queue, executorNodes, executorLabel } = this._session;
    // Where an executor still fits, so does a driver that is no larger.
    if (!mayBorrow && fitsIn(this._master, executor, queue.enforcesCores)) {
      return [];
    }
    const slots = executorNodes
      .filter(node => node.label === executorLabel)
      .reduce(
        (all, node) =>
          all + node.count * slotsIn(node, executor, queue.enforcesCores),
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
    const found: IGrant[] = [];
    const stopBelow = (
      sessions: number,
      fewest: number,
      ceiling?: IQueueLimit
    ) => {
      if (canHold(sessions, fewest)) {
        const count = Math.max(Math.ceil(fewest / sessions) - 1, 0);
        found.push({ count, limitedBy: 'driver-room', ceiling });
      }
    };
    const onNodes = this._masterPacker.fewestToShutOutDriver(executor);
    for (let earlier = this._apps - 1; earlier > 0; earlier--) {
      stopBelow(earlier, onNodes[earlier]);
      // Only borrowed nodes let fewer sessions than all fill the queue.
      const limits =
        mayBorrow || earlier === this._apps - 1 ? this._masterLimits : [];
      for (const limit of limits.filter(
        each => this._sessionsUnder(each) > 1
      )) {
        const harmless = largestPassing(1, slots, executors =>
          limit.admits(held(earlier, executors), this._master)
        );
        stopBelow(earlier, harmless + 1, limit);
      }
    }
    return found;
  }

  private _blockedDriver(): IGrant | undefined {
    const blocked = { count: 0, driverBlocked: true };
    // With executors too large for any node, only the drivers themselves count.
    const shutOut = this._masterPacker
      .fewestToShutOutDriver({ memory: Number.MAX_VALUE, vcores: 1 })
      .includes(0);
    if (shutOut) {
      return { ...blocked, limitedBy: 'driver-room' };
    }
    const limit = this._masterLimits.find(each => {
      const earlier = this._sessionsUnder(each) - 1;
      return !each.admits(plus(NOTHING, this._master, earlier), this._master);
    });
    return limit && { ...blocked, limitedBy: limit.kind, ceiling: limit };
  }

  private _scarcerOnNodes(executor: IResources): YarnLimit {
    const { queue, executorLabel } = this._session;
    if (!queue.enforcesCores) {
      return 'node-memory';
    }
    this._memoryOnlyPacker ??= this._packer(
      executorLabel,
      this._together ? this._apps : 0,
      false
    );
    const each = (packer: Packer) =>
      Math.floor(packer.leastSlots(executor) / this._apps);
    return each(this._memoryOnlyPacker) > each(this._executorPacker)
      ? 'node-cores'
      : 'node-memory';
  }

  private _sessionsUnder(limit: IQueueLimit): number {
    return limit.kind === 'user-limit' && this._session.facts.separateUsers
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
      [
        { size: this._master, count: drivers },
        ...serviceKinds(unplaced, label)
      ],
      enforcesCores
    );
  }

  private readonly _master: IResources;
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
