import type { Properties } from '../../common/properties';
import type { IFix } from '../../sizing/finding';
import type { SparkSettings } from '../../sizing/spark/settings';

/** A fix for a session that did not start. */
export interface IStartFix extends IFix {
  /** A field that the body must do without. */
  readonly drops?: string;
}

/** What a log says became of a session. */
export interface ICause {
  readonly code: string;
  readonly message: string;
  readonly setting?: string;
  /** The session's settings, as far as the log shows them. */
  readonly shown?: Properties;
  /** An overhead in the log, which may have been set or be Spark's own. */
  readonly overhead?: {
    readonly role: Role;
    readonly heap: number;
    readonly size: number;
  };
  /** YARN's limits on a container, as the log shows them. */
  readonly limits?: Properties;
  /** What `check` calls this fault, given those settings and limits. */
  readonly checkedAs?: RegExp;
  /** The oldest Spark that words it so. */
  readonly oldestSpark?: string;
  /** Whether the session was only kept waiting. */
  readonly isWait?: boolean;
  /** A fix to try where `check` has none. */
  fallback?(spark: SparkSettings): IStartFix | undefined;
}

export type Role = 'driver' | 'executor';

/** One way in which Spark, YARN, Livy or sparkmagic words a cause. */
export interface IWording {
  readonly pattern: RegExp;
  /** Gives nothing for a match that is no cause after all. */
  read(match: RegExpExecArray, log: string): ICause | undefined;
}

export interface IFoundCause {
  readonly cause: ICause;
  /** Where in the log it stands. */
  readonly at: number;
}

/** The cause that the log names last. */
export function lastCause(
  wordings: readonly IWording[],
  log: string
): IFoundCause | undefined {
  const matches = wordings.flatMap(wording =>
    [...log.matchAll(new RegExp(wording.pattern, 'gm'))].map(match => ({
      wording,
      match
    }))
  );
  matches.sort((a, b) => b.match.index - a.match.index);
  for (const { wording, match } of matches) {
    const cause = wording.read(match, log);
    if (cause) {
      return { cause, at: match.index };
    }
  }
  return undefined;
}
