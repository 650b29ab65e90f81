import { maskEmbedded } from '../../common/secrets';
import { trans } from '../../common/translation';
import { FATAL_ERROR } from '../outputs';

/** The cause stands near a log's end. In characters. */
const LONGEST_LOG = 1_000_000;
const LONGEST_QUOTE = 300;
const ESCAPE = String.fromCharCode(27);
const COLOUR = new RegExp(`(${ESCAPE}|\\\\u001b)\\[[\\d;]*m`, 'g');

/** What YARN puts before the reason in its diagnostics of a failed master. */
const PREAMBLE = anyOf(
  /^$|exitCode: -?\d+$|^Exception from container-launch|^Container id:|^Exit code:/,
  /^Stack trace: ExitCode|^Last \d+ bytes|^For more detailed output|^SLF4J/,
  /^Container exited with a non-zero|(^|output: )main : |^Picked up /
);
/** Lines that many failures have, and that say nothing of this one. */
const STOCK_LINE = anyOf(
  /^at |^\.\.\. \d+ more|^N\/A$|^ApplicationMaster host|^\W+$|^\.? ?Failing the application/,
  /finished with failed status|application has (already ended|exited unexpectedly)/,
  /Error initializing SparkContext|Exception thrown in awaitResult|An error occurred while calling/,
  /An error was encountered|unexpectedly reached final|because of a fatal error|^Some things to try/,
  /Failed to connect to context|RSCClient instance stopped/,
  /Application is (added to the scheduler|Activated)|waiting for AM container/
);
const LOG_PREFIX =
  /^(\S+Z )?((\d[\d/-]+[ T][\d:.,]+ )?(ERROR|FATAL|WARN|INFO) \S+: ?)?(Failing this attempt\.)?(Application diagnostics message: ?|(YARN )?[Dd]iagnostics: ?)?(\[[\d :.-]+\])?/;
const DIAGNOSTICS = /[Dd]iagnostics( message)?:/;
const PASSING_LINE = /\b(WARN|WARNING|INFO|DEBUG)\b/;
const TRACE = /^(at |Caused by|\.\.\.|[a-z]+\.[\w.$]+)/;
const ERROR_LINE = /Exception\b|Error\b|\b(ERROR|FATAL)\b/;
const FATAL_LINE =
  /Exception in thread "main"|User class threw|Uncaught exception|^Error: |^Caused by: |Invalid status code|^Requested user |^User \S+ not found/;

/** The last failure in a log, however it was copied: from a terminal, a page or JSON. */
export function plainLog(text: string): string {
  const log = text
    .slice(-LONGEST_LOG)
    .replace(COLOUR, '')
    .replace(/\r\n?|(\\r)?\\n/g, '\n')
    .replace(/\\"|[“”]|&quot;/g, '"')
    .replace(/\\'|[‘’]|&#0?39;/g, "'")
    .replace(/&lt;|\\u003c/g, '<')
    .replace(/&gt;|\\u003e/g, '>')
    .replace(/",\s*"|"log": ?\[\s*"|"\s*\]\s*\}/g, '\n')
    .replace(/(?:[^\S\n]|\\t)+/g, ' ')
    .replace(/ ?\n ?/g, '\n');
  const last = log.lastIndexOf(FATAL_ERROR);
  return log.slice(last > log.indexOf(FATAL_ERROR) ? last : 0);
}

/** The whole line that has the character at `index`. */
export function lineAt(log: string, index: number): string {
  const end = log.indexOf('\n', index);
  return log.slice(
    log.lastIndexOf('\n', index) + 1,
    end < 0 ? log.length : end
  );
}

/** Whether a line was logged in passing, by a program that then went on. */
export function isPassing(line: string): boolean {
  return PASSING_LINE.test(line.slice(0, 80)) && !DIAGNOSTICS.test(line);
}

/** A line as it may be shown: short, without its time, and without secrets. */
export function quote(line: string): string {
  const text = maskEmbedded(
    line
      .trim()
      .replace(LOG_PREFIX, '')
      .replace(/^(Exception in thread "main"|Caused by:) /, '')
  );
  return text.length > LONGEST_QUOTE
    ? `${text.slice(0, LONGEST_QUOTE)}…`
    : text;
}

export function logSays(quoted: string): string {
  return trans.__('The log says: %1', quoted);
}

export interface ITellingLine {
  readonly text: string;
  readonly at: number;
  /** Whether it surely ended the session, and is not just some error. */
  readonly isFatal: boolean;
}

/**
 * The line that best tells a cause which is not known by its wording.
 *
 * @param isKnown - Whether a line is to be passed over.
 */
export function tellingLine(
  log: string,
  isKnown: (line: string) => boolean
): ITellingLine | undefined {
  let best = { text: '', at: 0, rank: 0 };
  let isDiagnosis = false;
  let isWarning = false;
  for (const { 0: line, index: at } of log.matchAll(/.+/g)) {
    const text = line.replace(LOG_PREFIX, '').trim();
    isDiagnosis ||= DIAGNOSTICS.test(line);
    // A warning's stack trace is as passing as the warning.
    isWarning = isPassing(line) || (isWarning && TRACE.test(line));
    if (isWarning || PREAMBLE.test(text)) {
      continue;
    }
    const rank = FATAL_LINE.test(line)
      ? 3
      : isDiagnosis
        ? 2
        : Number(ERROR_LINE.test(line));
    isDiagnosis = false;
    const isBetter = rank >= Math.max(best.rank, 1);
    if (isBetter && !STOCK_LINE.test(text) && !isKnown(text)) {
      best = { text: line, at, rank };
    }
  }
  const { text, at, rank } = best;
  return text ? { text: quote(text), at, isFatal: rank > 1 } : undefined;
}

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(each => each.source).join('|'));
}
