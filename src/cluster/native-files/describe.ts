import { InputError } from '../../common/input-error';
import { trans } from '../../common/translation';
import { readDescription } from '../description/read';
import type { Description } from '../description/schema';
import { describeCluster } from '../description/write';
import { within } from './file';
import type { ITextFile } from './file';
import type { INodeOptions } from './nodes';
import { kindOf } from './recognise';

export interface IDescribeOptions extends INodeOptions {
  /** Told which files were read, and what was passed over. */
  readonly onNote?: (note: string) => void;
}

/** Whether these are Hadoop's, Spark's or a vendor's files, and not a description. */
export function areNativeFiles(files: readonly ITextFile[]): boolean {
  return files.some(file => kindOf(file, files.length === 1));
}

/**
 * Describe a cluster from its own configuration files, skipping any others.
 * One file may also be a description already.
 *
 * @throws A `MissingFact` for what the user must add, or another `InputError`.
 */
export async function describeFromFiles(
  files: readonly ITextFile[],
  { onNote = () => undefined, ...options }: IDescribeOptions = {}
): Promise<Description> {
  if (areNativeFiles(files)) {
    // Only now is the XML parser needed.
    const { assembleDescription } = await import('./assemble');
    return assembleDescription(files, options, onNote);
  }
  if (files.length !== 1 || /^\s*</.test(files[0].text)) {
    throw new InputError(
      trans.__(
        "No cluster's file is there. These are read: yarn-site.xml, capacity-scheduler.xml, a Fair allocation file, spark-defaults.conf, livy.conf, an Ambari blueprint and EMR's configuration JSON."
      )
    );
  }
  const [{ path, text }] = files;
  return describeCluster(within(path, () => readDescription(text)));
}
