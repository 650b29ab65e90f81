import type { Description } from '../../cluster/description/schema';
import { MAX_FILE_BYTES, refuseIfLarger } from '../../cluster/json-file';
import { describeFromFiles } from '../../cluster/native-files/describe';
import { within } from '../../cluster/native-files/file';
import { MissingFact } from '../../cluster/native-files/missing-fact';
import type { INodeOptions } from '../../cluster/native-files/nodes';
import { mayBeClusterFile } from '../../cluster/native-files/recognise';
import { decodeText } from '../../common/decode-text';
import { trans } from '../../common/translation';
import { GIB } from '../../common/units';

/**
 * Describe a cluster from picked files, or a picked folder's. What they do not
 * say of the workers is left empty, for the form to ask.
 */
export async function importFiles(
  picked: readonly File[]
): Promise<{ description: Description; notes: string[] }> {
  const notes = new Set<string>();
  const wanted = picked.filter(
    ({ webkitRelativePath: path, size }) =>
      !path || (mayBeClusterFile(path) && size <= MAX_FILE_BYTES)
  );
  const files = await Promise.all(
    wanted.map(async file => {
      const path = file.webkitRelativePath || file.name;
      within(path, () => refuseIfLarger(file.size));
      const bytes = new Uint8Array(await file.arrayBuffer());
      const text = within(path, () =>
        decodeText(bytes, note => notes.add(`${path}: ${note}`))
      );
      return { path, text };
    })
  );
  const describe = async (standIns: INodeOptions): Promise<Description> => {
    try {
      const description = await describeFromFiles(files, {
        ...standIns,
        onNote: note => notes.add(note)
      });
      const nodes = description.nodes.map(each => ({
        ...each,
        ...(standIns.nodes && { count: '' }),
        ...(standIns.nodeMemory && { memory: '', vcores: '' })
      }));
      return { ...description, nodes };
    } catch (error) {
      if (!(error instanceof MissingFact) || error.lacks in standIns) {
        throw error;
      }
      notes.add(`${error.message} ${trans.__('Enter it above.')}`);
      const more =
        error.lacks === 'nodes'
          ? { nodes: 1 }
          : { nodeMemory: GIB, nodeVcores: 1 };
      return describe({ ...standIns, ...more });
    }
  };
  return { description: await describe({}), notes: [...notes] };
}
