import { findMagic } from './detect';
import type { Magic } from './detect';

/** A notebook's cell, as far as placing the configuration is concerned. */
export interface ISourceCell {
  readonly isCode: boolean;
  readonly source: string;
}

/** Where the configuration goes in a notebook. */
export interface IPlacement {
  readonly magic: Magic;
  readonly index: number;
  /** Whether the cell at `index` is to be updated, not pushed down. */
  readonly exists: boolean;
}

const LOADS_MAGICS = /^[ \t]*%(re)?load_ext[ \t]+sparkmagic\.magics\b/m;
const ADDS_SESSION = /^[ \t]*%(spark[ \t]+add|manage_spark)\b/m;
/** sparkmagic's kernels send plain code to Spark, and of the magics only these. */
const NEEDS_SESSION =
  /^(?!%)\s*\S|^%%?(spark|sql|pretty|display|send_to_spark|matplot)\b/;

/** Whether a kernel is one of sparkmagic's, also under a vendor's longer name. */
export function isSparkKernel(name: string): boolean {
  return /spark(r|3)?kernel|spark_?magic/i.test(name);
}

/** The block of config.json that a kernel reads its credentials from. */
export function kernelLanguage(name: string): 'python' | 'scala' | 'r' {
  if (/sparkrkernel/i.test(name)) {
    return 'r';
  }
  return /(^|[^y])sparkkernel|scala/i.test(name) ? 'scala' : 'python';
}

export function placeIn(
  cells: readonly ISourceCell[],
  kernelName: string
): IPlacement {
  const loader = isSparkKernel(kernelName)
    ? -1
    : cells.findIndex(cell => cell.isCode && LOADS_MAGICS.test(cell.source));
  const magic = loader < 0 ? 'configure' : 'spark-config';
  const existing = cells.flatMap((cell, index) => {
    const found = cell.isCode ? findMagic(cell.source) : undefined;
    return found ? [{ index, magic: found.magic }] : [];
  });
  const candidates = existing.some(each => each.magic === magic)
    ? existing.filter(each => each.magic === magic)
    : existing;
  // Each cell replaces the one before, so the last before the session counts.
  const decisive =
    candidates.findLast(
      each => !followsSparkCode(cells, each.index, each.magic)
    ) ?? candidates[0];
  if (decisive) {
    return { ...decisive, exists: true };
  }
  const firstCode = cells.findIndex(cell => cell.isCode);
  const index =
    loader >= 0 ? loader + 1 : firstCode >= 0 ? firstCode : cells.length;
  return { magic, index, exists: false };
}

/** Whether running the notebook from the top starts a session before `index`. */
export function followsSparkCode(
  cells: readonly ISourceCell[],
  index: number,
  magic: Magic
): boolean {
  return cells
    .slice(0, index)
    .some(
      ({ isCode, source }) =>
        isCode &&
        (magic === 'spark-config'
          ? ADDS_SESSION.test(source)
          : NEEDS_SESSION.test(source) && !findMagic(source))
    );
}
