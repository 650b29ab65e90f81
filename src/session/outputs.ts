// Loaded at JupyterLab's start, so this file imports nothing.

/** A cell's output in nbformat's shape, as far as it is read here. */
export interface ICellOutput {
  readonly output_type?: unknown;
  readonly name?: unknown;
  readonly text?: unknown;
  readonly evalue?: unknown;
  readonly data?: unknown;
}

/** How sparkmagic begins the error after which its kernel runs no Spark code. */
export const FATAL_ERROR = 'because of a fatal error';

const FAILURE = new RegExp(
  [
    FATAL_ERROR,
    /Session \d+ (unexpectedly reached final status|did not start up in)/
      .source,
    /Invalid status code '\d+' from \S+\/sessions with/.source,
    /Invalid status code .{0,500}(Session '\d+' not found|Session isn't active)/
      .source
  ].join('|')
);

/** Whether sparkmagic says that it has just posted a session to Livy. */
export function isStartNotice({ text }: ICellOutput): boolean {
  return /^Starting Spark application$/m.test(joined(text));
}

/** The session that is ticked as the kernel's own, in sparkmagic's table of sessions. */
export function tickedSession({
  data
}: ICellOutput): { sessionId: number; appId?: string } | undefined {
  const html = joined((data as Record<string, unknown> | null)?.['text/html']);
  const rows = html.includes('YARN Application ID') ? html.split('<tr') : [];
  const row = rows.find(each => />\s*(\u2714|&#10004;)\s*</.test(each));
  const id = /<td[^>]*>\s*(\d+)\s*</.exec(row ?? '')?.[1];
  const appId = />\s*(application_\d+_\d+)\s*</.exec(row ?? '')?.[1];
  return id ? { sessionId: Number(id), appId } : undefined;
}

/** A cell's errors, if they say that its session did not start or is gone. */
export function failureIn(
  source: string,
  outputs: readonly ICellOutput[]
): string | undefined {
  const errors = outputs.map(errorText).filter(Boolean).join('\n');
  return FAILURE.test(errors) && !isAboutAnother(source) ? errors : undefined;
}

/** Whether a cell's errors concern some session other than the kernel's. */
function isAboutAnother(source: string): boolean {
  return /^\s*%%?(spark +)?delete\b/.test(source);
}

function errorText({ output_type, name, text, evalue }: ICellOutput): string {
  // With all_errors_are_fatal, sparkmagic raises what it otherwise prints.
  return output_type === 'error'
    ? joined(evalue)
    : name === 'stderr'
      ? joined(text)
      : '';
}

/** A notebook on disk keeps its texts as lists of lines. */
function joined(text: unknown): string {
  return Array.isArray(text)
    ? text.join('')
    : typeof text === 'string'
      ? text
      : '';
}
