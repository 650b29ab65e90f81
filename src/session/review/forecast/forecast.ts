import { largestPassing } from '../../../common/bisect';
import type { IMeasuredRun } from '../observation';
import { sum } from '../statistics';
import { THRESHOLDS } from '../thresholds';
import { replay } from './replay';
import { timelineOf } from './timeline';
import type { ITimeline } from './timeline';

/** Up to here the curve has every count; beyond, the powers of two. */
const EVERY_COUNT = 8;

export interface IForecastPoint {
  readonly executors: number;
  /** The time during which jobs would be running, at the size that ran. */
  readonly seconds: number;
}

/** What a run would take on other numbers of executors, by replaying its tasks. */
export class Forecast {
  constructor(private readonly _run: IMeasuredRun) {
    this._timeline = timelineOf(_run);
    const { steps, slots, length, rest } = this._timeline;
    this.error = Math.abs((replay(steps, slots) + rest) / length - 1);
  }

  /** By what part the replay misses the run itself, on the executors that it had. */
  readonly error: number;

  /** The time of the run that its executors spent on jobs, in ms. */
  get workTime(): number {
    return this._timeline.length;
  }

  /** How many times as long the work would take on so many slots. */
  slowdown(slots: number): number {
    return this._timeOn(slots) / this._timeOn(this._run.slots);
  }

  /** The fewest executors that are slower than `count` by no more than a part. */
  fewestLike(count: number, part: number): number {
    const { slotsEach } = this._run;
    const limit = this._timeOn(count * slotsEach) * (1 + part);
    const isSlower = (fewer: number) => this._timeOn(fewer * slotsEach) > limit;
    return largestPassing(1, count - 1, isSlower) + 1;
  }

  /** The count from which more would not help. */
  get enough(): number {
    const { stages, slotsEach } = this._run;
    const plenty = Math.ceil(sum(stages, each => each.tasksRun) / slotsEach);
    return this.fewestLike(plenty, THRESHOLDS.noticeable);
  }

  secondsAt(executors: number): number {
    const time = this._timeOn(executors * this._run.slotsEach);
    return Math.round((time + this._timeline.wait) / 100) / 10;
  }

  /** The curve, which goes through the counts given. */
  points(marked: readonly number[]): IForecastPoint[] {
    const { granted } = this._run;
    const counts = new Set([granted, 2 * granted, ...marked]);
    const last = Math.max(EVERY_COUNT, ...counts);
    for (let n = 1; n <= last; n += n < EVERY_COUNT ? 1 : n) {
      counts.add(n);
    }
    return [...counts]
      .sort((a, b) => a - b)
      .map(executors => ({ executors, seconds: this.secondsAt(executors) }));
  }

  private _timeOn(count: number): number {
    const { steps, rest } = this._timeline;
    const time =
      this._times.get(count) ??
      replay(steps, [{ count, from: 0, until: Infinity }]) + rest;
    this._times.set(count, time);
    return time;
  }

  private readonly _timeline: ITimeline;
  private readonly _times = new Map<number, number>();
}
