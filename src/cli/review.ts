import { carriedOver } from '../cell/carry-over';
import { writeCell } from '../cell/write';
import { findRun } from '../cluster/spark/find';
import { InputError } from '../common/input-error';
import { formatPercent } from '../common/units';
import {
  forecastCaveat,
  formatDuration
} from '../session/review/forecast/outlook';
import { explainMissingRun } from '../session/review/never-ran';
import { bodyOfRun } from '../session/review/next-request';
import { review } from '../session/review/review';
import type { IReview } from '../session/review/review';
import { connect } from './cluster/connect';
import { Exit, UnreadableCluster } from './exit';
import type { ISourceOptions } from './flags';
import { printFinding, printJson, printNote, printResult } from './output';
import { loadCluster, loadConfig, namesSource, readCluster } from './source';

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
    ? await readCluster(reader, { appId }, options)
    : described === undefined
      ? undefined
      : await loadCluster(options, config);

  const showsProgress = process.stderr.isTTY;
  const { run, fault, ...reports } = await findRun(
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
  const underlying = config.sessionConfigsDefaults;
  if (!run) {
    const { facts } = cluster ?? {};
    const { findings } =
      explainMissingRun(reports, { facts, underlying }) ?? {};
    if (!findings) {
      throw new UnreadableCluster(
        fault?.message ??
          `There is no address to look for ${appId} at. Give --spark URL.`
      );
    }
    if (options.json) {
      printJson({ findings, config: null, forecast: [] });
    } else {
      findings.forEach(finding => printFinding(finding, process.stderr));
    }
    return Exit.shortOfRequest;
  }

  const { kept } = carriedOver(bodyOfRun(run), config);
  const result = review(run, cluster?.facts, { apps, kept, underlying });
  const findings = [...result.findings, ...(cluster?.findings ?? [])];
  if (options.json) {
    printJson({ ...result, findings });
  } else {
    printResult(writeCell(result.config));
    printNote(...summary(run.name, result));
    findings.forEach(finding => printFinding(finding, process.stderr));
    printNote(...forecastTable(result));
  }
  return run.badEnd || (cluster && !result.checked)
    ? Exit.shortOfRequest
    : Exit.fine;
}

function summary(name: string, result: IReview): string[] {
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
    ...rows.map(aligned),
    ...(hidden > 0 ? [`and ${hidden} more; --json lists them all.`] : [])
  ];
}

function forecastTable(result: IReview): string[] {
  const { forecast, forecastSummary, forecastError } = result;
  if (forecastError === undefined) {
    return [forecastSummary];
  }
  const marks = [
    [result.grantedExecutors, 'ran'],
    [result.enoughExecutors, 'more would not help'],
    [result.mostExecutors, 'the most that YARN would grant']
  ];
  return [
    forecastSummary,
    'Executors Time',
    ...forecast.map(({ executors, seconds }) =>
      aligned([
        executors,
        formatDuration(seconds),
        marks
          .flatMap(([count, mark]) => (count === executors ? mark : []))
          .join('; ')
      ])
    ),
    forecastCaveat(forecastError)
  ];
}

function aligned(row: readonly (string | number)[]): string {
  return row
    .map(cell => String(cell).padEnd(10))
    .join('')
    .trimEnd();
}
