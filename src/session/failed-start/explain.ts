import { trans } from '../../common/translation';
import type { IFinding } from '../../sizing/finding';
import type { ISessionBody } from '../../sizing/spark/livy-body';
import { lastCause } from './cause';
import type { ICause } from './cause';
import { CRASHES } from './crashes';
import { ENDINGS } from './endings';
import { logSays, plainLog, tellingLine } from './log-text';
import { mend } from './mend';
import type { IStartContext } from './mend';
import { SETTING_REFUSALS } from './setting-refusals';
import { SIZE_REFUSALS } from './size-refusals';
import { lastWait } from './waits';

/** Why a session did not start, and what to try next. */
export interface IExplanation {
  /** The cause, then whatever else would stop the next try. */
  readonly findings: readonly IFinding[];
  /** The failed body with the findings' fixes made. */
  readonly config?: ISessionBody;
}

/** Explain sparkmagic's error, Livy's log or YARN's diagnostics, in any mix. */
export function explainStart(
  log: string,
  context: IStartContext = {}
): IExplanation {
  const cause = causeIn(plainLog(log));
  const { checked, fix, further, hasChanged, config } = mend(cause, context);
  // YARN does not say whose container it refused, but the cell may.
  const isOthers =
    checked?.code.includes('-too-') &&
    !cause.isWait &&
    checked.code !== cause.code;
  const { code, message, setting } = isOthers && checked ? checked : cause;
  const finding: IFinding = {
    code,
    severity: 'error',
    message,
    ...(setting && { setting }),
    ...(fix && { fix })
  };
  const changed: IFinding = {
    code: 'cell-changed',
    severity: 'info',
    message: trans.__('The cell no longer has the setting that failed.')
  };
  return {
    findings: [finding, ...(hasChanged ? [changed] : []), ...further],
    ...(config && { config })
  };
}

function causeIn(log: string): ICause {
  // A refusal is final, while other errors may only follow from it.
  const known =
    lastCause([...SIZE_REFUSALS, ...SETTING_REFUSALS], log) ??
    lastCause(CRASHES, log);
  if (known) {
    return known.cause;
  }
  const wait = lastWait(log);
  const ending = lastCause(ENDINGS, log)?.cause;
  const line = tellingLine(log, text =>
    ENDINGS.some(({ pattern }) => pattern.test(text))
  );
  if (line && (line.isFatal || !ending) && line.at > (wait?.at ?? -1)) {
    return {
      code: 'start-failed',
      message: `${trans.__('The session failed, but not for its size.')} ${logSays(line.text)}`
    };
  }
  if (ending?.isWait && wait) {
    const message = `${wait.cause.message} ${ending.message}`;
    return { ...wait.cause, code: ending.code, message };
  }
  return ending ?? wait?.cause ?? unexplained(log);
}

function unexplained(log: string): ICause {
  const isAccepted =
    /state: ACCEPTED|waiting for (resources to be assigned|AM container to be allocated)/.test(
      log
    ) && !/state: (RUNNING|FAILED|FINISHED)|exitCode/.test(log);
  return {
    code: 'start-failed',
    isWait: isAccepted,
    message: isAccepted
      ? trans.__(
          'YARN accepted the session, and the log ends before the driver got a container. Every start passes this point; if it stays there, see what else runs on the cluster.'
        )
      : trans.__(
          "The log does not say why the session failed. Look in YARN's log of the driver."
        )
  };
}
