import { InputError } from './input-error';
import { trans } from './translation';

/** Every size in this package is a whole number of MiB. */
export const GIB = 1024;

const MIB_PER_UNIT: Record<string, number> = {
  b: 1 / 1024 ** 2,
  k: 1 / 1024,
  m: 1,
  g: 1024,
  t: 1024 ** 2,
  p: 1024 ** 3
};

const SPARK_SIZE = /^(\d{1,18})(b|[kmgtp]b?)?$/;
const WRITTEN_SIZE =
  /^(\d{0,15})(?:([.,])(\d{1,9}))? ?(?:([kmgt])(?:i?b?|i?bytes?|ilobytes?|egabytes?|igabytes?|erabytes?|[ie]bibytes?|igs?))?$/;

/**
 * Read a size exactly as Spark does, or give `undefined` where Spark fails.
 *
 * @param bareUnit - What a number without a unit means for this setting.
 */
export function parseSparkSize(
  text: string,
  bareUnit: 'b' | 'm'
): number | undefined {
  const match = SPARK_SIZE.exec(text.trim().toLowerCase());
  if (!match) {
    return undefined;
  }
  return Math.floor(Number(match[1]) * MIB_PER_UNIT[match[2]?.[0] ?? bareUnit]);
}

/** Read a size as people write it, or say why it has no one meaning. */
export function readSize(text: string): { size: number } | { problem: string } {
  const written = text.trim().replace(/\s+/g, ' ');
  const [, whole, separator, fraction, unit] =
    WRITTEN_SIZE.exec(written.toLowerCase()) ?? [];
  if (!whole && !fraction) {
    return {
      problem: trans.__(
        '"%1" is not a size. Write it like 6g, 1.5 GB or 6144m.',
        written
      )
    };
  }
  if (!unit) {
    return {
      problem: trans.__(
        '"%1" has no unit. Write %1g for GiB or %1m for MiB.',
        written
      )
    };
  }
  const mayGroupThousands =
    fraction?.length === 3 &&
    /^[1-9]\d{0,2}$/.test(whole) &&
    (separator === ',' || MIB_PER_UNIT[unit] <= 1);
  if (mayGroupThousands) {
    return {
      problem: trans.__(
        '"%1" is ambiguous: "%2" may mark thousands or decimals. For thousands, write %3.',
        written,
        separator,
        whole + fraction + unit
      )
    };
  }
  const size = Math.floor(
    Number(`${whole}.${fraction ?? 0}`) * MIB_PER_UNIT[unit]
  );
  return Number.isSafeInteger(size)
    ? { size }
    : { problem: trans.__('"%1" is too large a size.', written) };
}

/** Like `readSize`, but throws an `InputError`. */
export function parseSize(text: string): number {
  const result = readSize(text);
  if ('problem' in result) {
    throw new InputError(result.problem);
  }
  return result.size;
}

/** A size for Spark: whole, and with a unit. */
export function formatSparkSize(size: number): string {
  return size > 0 && size % GIB === 0 ? `${size / GIB}G` : `${size}M`;
}

/** A size for people: GiB with at most two decimals, or MiB under 1 GiB. */
export function formatSize(size: number): string {
  return size < GIB
    ? `${Math.round(size)} MiB`
    : `${Number((size / GIB).toFixed(2))} GiB`;
}

export function formatSizeAndCores(size: number, cores: number): string {
  return trans._n('%2 and %1 core', '%2 and %1 cores', cores, formatSize(size));
}

export function formatPercent(part: number): string {
  return `${Math.round(part * 100)}%`;
}
