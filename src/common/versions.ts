/**
 * Whether `version` may be `major.minor` or later. What it leaves open, as
 * `2.x` does its minor, counts as newest.
 */
export function isAtLeast(
  version: string | undefined,
  major: number,
  minor: number
): boolean {
  return reaches(version, major, minor, Infinity);
}

/** Like `isAtLeast`, but what `version` leaves open counts as oldest. */
export function isSurelyAtLeast(
  version: string | undefined,
  major: number,
  minor: number
): boolean {
  return reaches(version, major, minor, 0);
}

function reaches(
  version: string | undefined,
  major: number,
  minor: number,
  unknown: number
): boolean {
  const [, actualMajor = unknown, actualMinor = unknown] =
    /^(\d+)(?:\.(\d+))?/.exec(version ?? '') ?? [];
  return Number(actualMajor) === major
    ? Number(actualMinor) >= minor
    : Number(actualMajor) > major;
}
