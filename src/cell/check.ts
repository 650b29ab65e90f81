import { trans } from '../common/translation';
import { checkBody } from '../sizing/check';
import type { ICheck } from '../sizing/check';
import type { IClusterFacts } from '../sizing/facts';
import { isError } from '../sizing/finding';
import type { IFinding } from '../sizing/finding';
import { propertiesOf } from '../sizing/request';
import type { IChoices } from '../sizing/request';
import {
  confOf,
  fieldOf,
  mergeBodies,
  without
} from '../sizing/spark/livy-body';
import type { ISessionBody } from '../sizing/spark/livy-body';
import { explainLostSecrets, wipedBy } from './carry-over';
import type { ISparkmagicSettings } from './carry-over';
import { findMagic } from './detect';
import { foreignPlatform } from './foreign-platform';
import { printDocument } from './json/document';
import type { JsonObject } from './json/document';
import type { IMagicLine } from './magic-line';
import type { ICellFinding, IRange } from './problem';
import { readCell } from './read';
import type { IPlainCell } from './read';
import { confIn } from './rules/keys';
import { livyRefusals } from './rules/livy';
import { withForce } from './write';

/** What a cell is judged against. */
export interface ICellContext extends ISparkmagicSettings {
  /** Without facts, only what needs no cluster is checked. */
  readonly facts?: IClusterFacts;
  /** Whether a cell above this one starts a Spark session. */
  readonly followsSparkCode?: boolean;
  /** The notebook's kernel, which tells other platforms' cells from sparkmagic's. */
  readonly kernelName?: string;
}

export interface ICellCheck extends Omit<ICheck, 'findings'> {
  readonly findings: readonly ICellFinding[];
  /** The corrected body, where the cell is mistyped and its meaning is plain. */
  readonly fixed?: ISessionBody;
  /** The corrected cell, likewise. */
  readonly fixedText?: string;
}

/** Nobody reads further, and an editor would be slow to draw more. */
const MAX_FINDINGS = 50;

const UNCHECKED = {
  verdict: 'unchecked',
  grantedExecutors: null,
  askedExecutors: null,
  containerMiB: null
} as const;
const REFUSED = {
  ...UNCHECKED,
  verdict: 'refused',
  grantedExecutors: 0
} as const;

/** Judge a cell, or a bare JSON body, as sparkmagic, Livy, Spark and YARN would. */
export function checkCell(
  text: string,
  context: ICellContext = {}
): ICellCheck {
  const foreign = foreignPlatform(text, context.kernelName);
  if (foreign) {
    const { from = 0, to = 0 } = findMagic(text) ?? {};
    const note = { code: 'other-platform', severity: 'info' } as const;
    return {
      ...UNCHECKED,
      findings: [{ ...note, message: foreign, from, to }]
    };
  }
  const { line, plain, findings: textFindings } = readCell(text);
  const typed = [
    ...textFindings,
    ...(line && context.followsSparkCode ? tooLate(text, line) : [])
  ];
  if (!plain) {
    return { ...REFUSED, findings: inOrder(typed) };
  }
  const body = mergeBodies(context.sessionConfigsDefaults, plain.body);
  const judged = checkBody(body, context.facts);
  const anchor = line ?? { from: text.indexOf('{'), to: text.indexOf('{') + 1 };
  const byLivy = context.facts ? livyRefusals(body, context.facts) : [];
  const findings = inOrder([
    ...typed,
    ...byLivy.map(finding => withRemoval(finding, plain, anchor)),
    ...(line ? wipedSettings(plain, line, context) : []),
    ...judged.findings.map(finding => placed(finding, plain, anchor))
  ]);
  if (!typed.some(isError)) {
    return { ...(byLivy.length > 0 ? REFUSED : judged), findings };
  }
  const fixedText = context.followsSparkCode
    ? withForce(plain.text)
    : plain.text;
  return { ...REFUSED, findings, fixed: plain.body, fixedText };
}

function inOrder(findings: ICellFinding[]): ICellFinding[] {
  findings.sort(
    (a, b) => Number(isError(b)) - Number(isError(a)) || a.from - b.from
  );
  if (findings.length <= MAX_FINDINGS) {
    return findings;
  }
  // A flood of one kind must not hide the only one of another.
  const firsts = new Map(
    [...findings].reverse().map(each => [each.code, each])
  );
  const shown = findings.filter(
    (each, index) => index < MAX_FINDINGS || firsts.get(each.code) === each
  );
  const { from, to } = findings[MAX_FINDINGS];
  const message = trans.__(
    '%1 more findings of these kinds are not shown.',
    findings.length - shown.length
  );
  return [
    ...shown,
    { code: 'more-findings', severity: 'info', message, from, to }
  ];
}

function tooLate(text: string, line: IMagicLine): ICellFinding[] {
  const range = { from: line.from, to: line.to };
  if (line.magic === 'spark-config') {
    const message = trans.__(
      'These settings reach only sessions added after this cell, not the one added above it.'
    );
    return [{ code: 'after-session', severity: 'warning', message, ...range }];
  }
  if (line.forces) {
    return [];
  }
  const message = trans.__(
    'These settings will be dropped, since code above has started a session. With -f the session restarts, and loses its state.'
  );
  const fix = { label: trans.__('Add -f'), apply: () => withForce(text) };
  return [{ code: 'missing-force', severity: 'error', message, ...range, fix }];
}

function wipedSettings(
  cell: IPlainCell,
  { from, to }: IRange,
  settings: ISparkmagicSettings
): ICellFinding[] {
  const { body, secretKeys } = wipedBy(cell.body, settings);
  const keys = Object.keys({ ...without(body, ['conf']), ...confOf(body) });
  const mark = { severity: 'warning', from, to } as const;
  const findings: ICellFinding[] = [];
  if (keys.length > 0) {
    findings.push({
      ...mark,
      code: 'wipes-session-configs',
      message: trans.__(
        "The session would lose %1, since this cell replaces config.json's session_configs.",
        keys.join(', ')
      ),
      fix: {
        label: trans.__('Carry them over'),
        apply: () =>
          edited(cell, root => root.become(mergeBodies(body, cell.body)))
      }
    });
  }
  if (secretKeys.length > 0) {
    const message = explainLostSecrets(secretKeys);
    findings.push({ ...mark, code: 'secret-not-carried', message });
  }
  return findings;
}

/** Put a finding about a setting on the text that sets it, if any does. */
function placed(
  { fix, ...finding }: IFinding,
  cell: IPlainCell,
  anchor: IRange
): ICellFinding {
  const member =
    finding.setting && memberFor(cell.open().root, finding.setting);
  const { from, to } = member ? cell.locate(member.ranges.value) : anchor;
  const apply = () => edited(cell, root => fix && choose(root, fix.choices));
  return {
    ...finding,
    from,
    to,
    ...(fix && { fix: { label: fix.label, apply } })
  };
}

/** A finding about a field, which offers to remove it if the cell is what sets it. */
function withRemoval(
  finding: IFinding,
  cell: IPlainCell,
  anchor: IRange
): ICellFinding {
  const { setting = '' } = finding;
  const apply = () =>
    edited(cell, root => root.become(without(cell.body, [setting])));
  return {
    ...placed(finding, cell, anchor),
    ...(setting in cell.body && {
      fix: { label: trans.__('Remove %1', setting), apply }
    })
  };
}

function memberFor(root: JsonObject, key: string) {
  return root.get(fieldOf(key) ?? key) ?? confIn(root)?.get(key);
}

/** Write choices into a body, each in the place where the user has it. */
function choose(root: JsonObject, choices: IChoices): void {
  for (const [key, value] of Object.entries(propertiesOf(choices))) {
    const field = fieldOf(key);
    if (field && (root.get(field) || !confIn(root)?.get(key))) {
      root.set(field, value);
    } else {
      root.objectAt('conf').set(key, String(value));
    }
  }
}

function edited(cell: IPlainCell, change: (root: JsonObject) => void): string {
  const document = cell.open();
  change(document.root);
  return printDocument(document);
}
