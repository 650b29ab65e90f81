/** Every figure that a review judges by. They are heuristics, not rules of Spark. */
export const THRESHOLDS = {
  /** With less task time in all (ms), a run is too short to judge. */
  shortestRun: 5_000,
  /** Spark itself waits this long (ms) for its executors to register. */
  registrationWait: 30_000,
  /** A stage counts when it has this part of the run's task time. */
  stageWeight: 0.1,
  /** Garbage collection, as a part of task time. */
  gcShare: 0.1,
  /** Spill to disk, as a part of a stage's data, and in MiB at the least. */
  spillShare: 0.25,
  leastSpill: 16,
  /** The longest task over the median: as a ratio, and in ms at the least. */
  skewRatio: 4,
  leastSkew: 4_000,
  /** Data is even while no task has this many times the median's records. */
  evenData: 2,
  /** Stages with tasks for at most this part of the slots leave cores idle... */
  idleSlots: 0.5,
  /** ...which counts when they take this part of the stages' wall time. */
  idleTime: 0.5,
  /** Peak heap use, as a part of the heap, under which it is oversized. */
  oversizedPeak: 0.3,
  /** Peaks are sampled at heartbeats, so they need this much task time (ms). */
  shortestForPeak: 20_000
} as const;

export function standsOut(longest: number, median: number): boolean {
  return (
    longest >= median * THRESHOLDS.skewRatio &&
    longest - median >= THRESHOLDS.leastSkew
  );
}
