import * as v from 'valibot';

import { findMagic } from '../cell/detect';
import { followsSparkCode } from '../cell/placement';
import { refuseIfLarger } from '../cluster/json-file';
import { InputError, messageOf } from '../common/input-error';

/** Notebooks carry their outputs, so they may be far larger than other files. */
export const MAX_NOTEBOOK_BYTES = 128 * 2 ** 20;

const Notebook = v.object({
  cells: v.array(
    v.object({
      cell_type: v.string(),
      source: v.optional(v.union([v.string(), v.array(v.string())]), '')
    })
  )
});

/** A text to check, and where in its file it stands. */
export interface ICheckable {
  readonly text: string;
  /** The cell's number in a notebook, from 1. */
  readonly cell?: number;
  readonly followsSparkCode?: boolean;
}

/** The file itself, or each configuration cell if it is a notebook. */
export function checkablesIn(text: string, path: string): ICheckable[] {
  const isNotebook =
    /\.ipynb$/i.test(path) ||
    (/^\s*\{/.test(text) &&
      /"cells"\s*:\s*\[/.test(text) &&
      text.includes('"nbformat"'));
  if (!isNotebook) {
    refuseIfLarger(text.length);
    return [{ text }];
  }
  const cells = parseNotebook(text).map(({ cell_type, source }) => ({
    isCode: cell_type === 'code',
    source: [source].flat().join('')
  }));
  return cells.flatMap(({ isCode, source }, index) => {
    const found = isCode && findMagic(source);
    return found
      ? [
          {
            text: source,
            cell: index + 1,
            followsSparkCode: followsSparkCode(cells, index, found.magic)
          }
        ]
      : [];
  });
}

function parseNotebook(text: string) {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    // The parser's own message may quote the file, and so a secret.
    const position = /position \d+/.exec(messageOf(error))?.[0];
    throw new InputError(
      `It is not a notebook: its JSON is broken${position ? ` at ${position}` : ''}.`
    );
  }
  const result = v.safeParse(Notebook, json);
  if (!result.success) {
    throw new InputError(
      `It is not a version 4 notebook: see ${v.getDotPath(result.issues[0]) ?? 'its top level'}.`
    );
  }
  return result.output.cells;
}
