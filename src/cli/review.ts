import { carriedOver } from '../cell/carry-over';
import { writeCell } from '../cell/write';
import { findRun } from '../cluster/spark/find';
import { InputError } from '../common/input-error';
import { formatPercent } from '../common/units';
import { explainFailedStart } from '../session/failed-start/explain';
import { bodyOfRun } from '../session/review/next-request';
import { review } from '../session/review/review';
import type { IReview } from '../session/review/review';
import { connect } from './connect';
import { Exit, UnreadableCluster } from './exit';
import { printFinding, printJson, printNote, printResult } from './output';
import { loadCluster, loadConfig, namesSource, readCluster } from './source';
import type { ISourceOptions } from './source';

const ROWS_SHOWN = 20;

export interface IReviewOptions extends ISourceOptions {
  readonly spark?: string;
  readonly app: string;
  readonly apps?: number;
  readonly json?: boolean;
}

export async function reviewCommand(options: IReviewOptions): Promise<number> {
  const { spark, app: appId, apps, cluster: described } = options;
  if (described !== undefined && !spark) {
    throw new InputError(
      'A described cluster has no runs: give --spark URL too.'
    );
  }
  const config = await loadConfig(!spark && !namesSource(options));
  const reader = await connect(options, config, spark);
  const isLive = described === undefined && (namesSource(options) || !spark);
  const cluster = isLive
    ? await readCluster(reader, { appId })
    : described === undefined
      ? undefined
      : await loadCluster(options, config);

  const showsProgress = process.stderr.isTTY;
  const { run, log, fault } = await findRun(
    reader,
    { appId },
    {
      onProgress: (done, total) =>
        showsProgress &&
        process.stderr.write(`Reading the run: ${done} of ${total}\x1b[K\r`)
    }
  );
  if (showsProgress) {
    process.stderr.write('\x1b[K');
  }
  if (!run) {
    if (!log) {
      throw new UnreadableCluster(
        fault?.message ??
          `There is no address to look for ${appId} at. Give --spark URL.`
      );
    }
    const finding = explainFailedStart(log);
    if (options.json) {
      printJson({ findings: [finding], config: null });
    } else {
      printFinding(finding, process.stderr);
    }
    return Exit.shortOfRequest;
  }

  const { kept } = carriedOver(bodyOfRun(run), config);
  const underlying = config.sessionConfigsDefaults;
  const result = review(run, cluster?.facts, { apps, kept, underlying });
  const findings = [...result.findings, ...(cluster?.findings ?? [])];
  if (options.json) {
    printJson({ ...result, findings });
  } else {
    printResult(writeCell(result.config));
    printNote(summary(run.name, result));
    findings.forEach(finding => printFinding(finding, process.stderr));
  }
  return cluster && !result.checked ? Exit.shortOfRequest : Exit.fine;
}

function summary(name: string, result: IReview): string {
  const rows = [
    ['Executor', 'Cores', 'Peak MiB', 'GC', 'Tasks', 'Lost'],
    ...result.executors
      .slice(0, ROWS_SHOWN)
      .map(row => [
        row.id,
        row.cores,
        row.peakHeapMiB ?? '-',
        formatPercent(row.gcShare),
        row.tasks,
        row.lostBecause ?? ''
      ])
  ];
  const hidden = result.executors.length - ROWS_SHOWN;
  return [
    `${name}: executors asked for ${result.askedExecutors}, granted ${result.grantedExecutors}.`,
    ...rows.map(row =>
      row
        .map(cell => String(cell).padEnd(9))
        .join('')
        .trimEnd()
    ),
    ...(hidden > 0 ? [`and ${hidden} more; --json lists them all.`] : [])
  ].join('\n');
}
