import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';

import { readDescription } from '../../cluster/description/read';
import { MAX_FILE_BYTES } from '../../cluster/json-file';
import {
  areNativeFiles,
  describeFromFiles
} from '../../cluster/native-files/describe';
import { within } from '../../cluster/native-files/file';
import type { ITextFile } from '../../cluster/native-files/file';
import { MissingFact } from '../../cluster/native-files/missing-fact';
import type { INodeOptions } from '../../cluster/native-files/nodes';
import { kindOf, mayBeClusterFile } from '../../cluster/native-files/recognise';
import { InputError } from '../../common/input-error';
import type { IClusterFacts } from '../../sizing/facts';
import { nameOfFile, withFile } from '../files';
import { printNote } from '../output';

/** Far more than any configuration folder holds, and less than a home folder. */
const MAX_ENTRIES = 20_000;

const ADVICE = {
  nodes: 'Add --nodes N.',
  nodeMemory:
    'Add --node-memory SIZE and --node-vcores N, or yarn-site.xml with another --cluster.'
};

/** The cluster that `--cluster` names: a description, or its own files. */
export async function readClusterFiles(
  paths: readonly string[],
  options: INodeOptions
): Promise<IClusterFacts> {
  const files: ITextFile[] = [];
  let named: ITextFile | undefined;
  for (const path of paths) {
    if (statOf(path)?.isDirectory()) {
      named = undefined;
      files.push(...(await filesIn(path)));
    } else {
      named = await withFile(path, text => asFile(path, text));
      files.push(named);
    }
  }
  const { nodes, nodeMemory, nodeVcores } = options;
  if (named && !areNativeFiles(files) && !/^\s*</.test(named.text)) {
    const { path, text } = named;
    const facts = within(path, () => readDescription(text));
    if (nodes ?? nodeMemory ?? nodeVcores) {
      throw new InputError(
        `${path} lists its nodes itself, so it takes no --nodes, --node-memory or --node-vcores.`
      );
    }
    return facts;
  }
  try {
    return readDescription(
      await describeFromFiles(files, {
        nodes,
        nodeMemory,
        nodeVcores,
        onNote: printNote
      })
    );
  } catch (error) {
    if (error instanceof MissingFact) {
      throw new InputError(`${error.message} ${ADVICE[error.lacks]}`);
    }
    throw error instanceof InputError && !areNativeFiles(files)
      ? new InputError(`${paths.join(', ')}: ${error.message}`)
      : error;
  }
}

function asFile(path: string, text: string): ITextFile {
  return { path: nameOfFile(path).replaceAll(sep, '/'), text };
}

/** Nothing for a broken link, or a path that may not be looked at. */
function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The cluster's files in a folder and below it. /etc/hadoop/conf is often a link. */
async function filesIn(top: string): Promise<ITextFile[]> {
  const files: ITextFile[] = [];
  const seen = new Set<string>();
  const queue = [top];
  for (const path of queue) {
    const stats = statOf(path);
    if (!stats || seen.has(realpathSync(path))) {
      continue;
    }
    seen.add(realpathSync(path));
    try {
      if (stats.isDirectory()) {
        const names = readdirSync(path).filter(
          name => !/^\.|^node_modules$|^__MACOSX$/.test(name)
        );
        queue.push(
          ...names
            .slice(0, MAX_ENTRIES)
            .sort()
            .map(name => join(path, name))
        );
      } else if (
        stats.isFile() &&
        stats.size <= MAX_FILE_BYTES &&
        mayBeClusterFile(asFile(path, '').path)
      ) {
        files.push(await withFile(path, text => asFile(path, text)));
      }
    } catch (error) {
      // Some files there are only for the servers' own accounts.
      printNote(
        `${error instanceof InputError ? error.message : `${path}: You may not read it.`} It is passed over.`
      );
    }
    if (queue.length > MAX_ENTRIES) {
      throw new InputError(
        `${top}: It holds more than ${MAX_ENTRIES} files. Name the configuration folder itself.`
      );
    }
  }
  return files.filter(file => kindOf(file, false));
}
