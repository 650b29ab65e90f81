import { checkCell } from '../cell/check';
import type { ICellContext } from '../cell/check';
import { positionOf } from '../cluster/json-file';
import type { Verdict } from '../sizing/check';
import { Exit } from './exit';
import { withFile } from './files';
import type { ISourceOptions } from './flags';
import { MAX_NOTEBOOK_BYTES, checkablesIn } from './notebook-file';
import type { ICheckable } from './notebook-file';
import { printFinding, printJson, printResult } from './output';
import { loadCluster, loadConfig, namesSource } from './source';

const WORST_FIRST: Verdict[] = [
  'refused',
  'waits',
  'partial',
  'unchecked',
  'granted'
];

export interface ICheckOptions extends ISourceOptions {
  readonly offline?: boolean;
  readonly json?: boolean;
}

export async function checkCommand(
  path: string,
  options: ICheckOptions
): Promise<number> {
  const checkables = await withFile(
    path,
    text => checkablesIn(text, path),
    MAX_NOTEBOOK_BYTES
  );
  const config = await loadConfig(!options.offline && !namesSource(options));
  const cluster = options.offline
    ? undefined
    : await loadCluster(options, config);
  const context = { ...config, facts: cluster?.facts };
  const results = checkables.map(each => judge(each, context));
  const [worst = judgeNothing()] = [...results].sort(
    (a, b) => WORST_FIRST.indexOf(a.verdict) - WORST_FIRST.indexOf(b.verdict)
  );
  const placed = results.flatMap(result => result.findings);
  const general = [
    ...(results.length > 0 ? [] : [NO_CELL]),
    ...(cluster?.findings ?? [])
  ];

  if (options.json) {
    const isNotebook = checkables[0]?.cell !== undefined;
    printJson({
      ...worst,
      findings: [...placed, ...general],
      ...(isNotebook && { cells: results })
    });
  } else {
    for (const finding of placed) {
      const cell = finding.cell ? `cell ${finding.cell}:` : '';
      const place = `${path}:${cell}${finding.line}:${finding.column}: `;
      printFinding(finding, process.stdout, place);
    }
    general.forEach(finding => printFinding(finding, process.stdout));
    const { verdict, grantedExecutors, askedExecutors } = worst;
    const isCounted = verdict === 'granted' || verdict === 'partial';
    printResult(
      isCounted
        ? `${verdict}: ${grantedExecutors} of ${askedExecutors} executors`
        : verdict
    );
  }
  if (worst.verdict !== 'granted' && worst.verdict !== 'unchecked') {
    return Exit.shortOfRequest;
  }
  // With a cluster, only unread queues leave a measured cell unchecked.
  const lacksQueues = results.some(
    ({ verdict, containerMiB }) => verdict === 'unchecked' && containerMiB
  );
  return lacksQueues ? Exit.clusterUnreadable : Exit.fine;
}

const NO_CELL = {
  code: 'no-configure-cell',
  severity: 'info',
  message: 'The notebook has no %%configure or %%spark config cell.'
} as const;

function judge({ text, cell, ...place }: ICheckable, context: ICellContext) {
  const result = checkCell(text, { ...context, ...place });
  const findings = result.findings.map(({ from, to, fix, ...finding }) => {
    const end = positionOf(text, to);
    return {
      ...finding,
      cell,
      ...positionOf(text, from),
      endLine: end.line,
      endColumn: end.column,
      fix: fix && { label: fix.label }
    };
  });
  return { ...result, cell, findings };
}

function judgeNothing() {
  return judge({ text: '{}' }, {});
}
