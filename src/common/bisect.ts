/**
 * The largest whole number in `low..high` that passes, or `low - 1` if none
 * does. Every number below one that passes must pass too.
 */
export function largestPassing(
  low: number,
  high: number,
  passes: (value: number) => boolean
): number {
  let passed = low - 1;
  let failed = high + 1;
  while (failed - passed > 1) {
    const middle = Math.floor((passed + failed) / 2);
    if (passes(middle)) {
      passed = middle;
    } else {
      failed = middle;
    }
  }
  return passed;
}

/** The numbers in `low..high` after which a value that never rises falls, and `high`. */
export function lastOfEachValue(
  low: number,
  high: number,
  valueAt: (at: number) => number
): number[] {
  const falls = (from: number, to: number): number[] => {
    const middle = Math.floor((from + to) / 2);
    if (valueAt(from) === valueAt(to)) {
      return [];
    }
    return middle === from
      ? [from]
      : [...falls(from, middle), ...falls(middle, to)];
  };
  return [...falls(low, high), high];
}
