import { carriedOver } from '../cell/carry-over';
import { placeIn } from '../cell/placement';
import { explainUnreadable, readCell } from '../cell/read';
import { updateCell, writeCell } from '../cell/write';
import { InputError } from '../common/input-error';
import { explainStart } from '../session/failed-start/explain';
import { failureIn } from '../session/outputs';
import type { ICellOutput } from '../session/outputs';
import { Exit, UnreadableCluster } from './exit';
import { withFile } from './files';
import type { ISourceOptions } from './flags';
import { MAX_NOTEBOOK_BYTES, notebookCells } from './notebook-file';
import { printFinding, printJson, printNote, printResult } from './output';
import { loadCluster, loadConfig, namesSource } from './source';
import type { ILoadedCluster } from './source';
import type { ISparkmagicConfig } from './sparkmagic-config';

export interface IExplainOptions extends ISourceOptions {
  readonly cell?: string;
  readonly offline?: boolean;
  readonly json?: boolean;
}

interface IFailure {
  readonly log: string;
  /** A notebook's configuration cell; empty where it has none. */
  readonly cellText?: string;
}

export async function explainCommand(
  path: string,
  options: IExplainOptions
): Promise<number> {
  if (path === '-' && options.cell === '-') {
    throw new InputError(
      'Standard input can be the log or the cell, not both.'
    );
  }
  const failure = await withFile(
    path,
    text => failureInFile(text, path),
    MAX_NOTEBOOK_BYTES
  );
  const cellText =
    options.cell === undefined
      ? failure.cellText
      : await readCellFile(options.cell);
  const settings = await loadConfig(false);
  const cluster = await clusterIfAny(options, settings);

  const reading = cellText ? readCell(cellText) : undefined;
  const plain = reading?.plain;
  if (reading && !plain) {
    printNote(`The cell is left out. ${explainUnreadable(reading.findings)}`);
  }
  const { findings, config } = explainStart(failure.log, {
    // With no cell, the session was started with config.json's settings.
    body: cellText === '' ? carriedOver({}, settings).kept : plain?.body,
    mended: plain?.mended,
    underlying: settings.sessionConfigsDefaults,
    facts: cluster?.facts
  });
  const all = [...findings, ...(cluster?.findings ?? [])];
  if (options.json) {
    printJson({ findings: all, config: config ?? null });
    return Exit.fine;
  }
  // Where there is a cell to pipe on, it alone is the result.
  all.forEach(each =>
    printFinding(each, config ? process.stderr : process.stdout)
  );
  if (config) {
    printResult(
      plain && reading.line ? updateCell(plain.text, config) : writeCell(config)
    );
  }
  return Exit.fine;
}

function failureInFile(text: string, path: string): IFailure {
  const cells = notebookCells(text, path);
  if (!cells) {
    if (!text.trim()) {
      throw new InputError('It is empty.');
    }
    return { log: text };
  }
  const log = cells
    .map(({ source, outputs }) => failureIn(source, outputs as ICellOutput[]))
    .findLast(Boolean);
  if (!log) {
    throw new InputError(
      "No cell's output shows a session that failed. Save the notebook while the error is in it."
    );
  }
  return { log, cellText: configurationIn(cells) };
}

function readCellFile(path: string): Promise<string> {
  return withFile(
    path,
    text => {
      const cells = notebookCells(text, path);
      return cells ? configurationIn(cells) : text;
    },
    MAX_NOTEBOOK_BYTES
  );
}

function configurationIn(cells: Parameters<typeof placeIn>[0]): string {
  const { exists, index } = placeIn(cells, '');
  return exists ? cells[index].source : '';
}

/** A log can be explained alone, so only a cluster that was named must answer. */
async function clusterIfAny(
  options: IExplainOptions,
  settings: ISparkmagicConfig
): Promise<ILoadedCluster | undefined> {
  if (namesSource(options)) {
    return loadCluster(options, settings);
  }
  if (options.offline || !settings.endpoint(options.kernel)) {
    return undefined;
  }
  try {
    return await loadCluster(options, settings);
  } catch (error) {
    if (!(error instanceof UnreadableCluster || error instanceof InputError)) {
      throw error;
    }
    printNote(`The cluster is left out. ${error.message}`);
    return undefined;
  }
}
