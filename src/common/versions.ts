/** Whether `version` is at least `major.minor`. Unknown counts as newest. */
export function isAtLeast(
  version: string | undefined,
  major: number,
  minor: number
): boolean {
  if (version === undefined) {
    return true;
  }
  const [actualMajor, actualMinor = 0] = version
    .split('.')
    .map(part => parseInt(part, 10));
  return actualMajor === major ? actualMinor >= minor : actualMajor > major;
}
