import { isObject } from './json';
import type { IJsonObject, Json } from './json';

/** What the relay puts in place of a secret. */
export const MASK = '********';

// The relay's masking.py has the same two patterns; one list of cases tests both.
const SECRET_KEY =
  /passw(or)?d|passphrase|pwd|secret|token|credential|authorization|(account|access|api|private|shared|encryption)[._-]?key|(^|[._-])sas([._-]|$)|connection[._-]?string/i;
const EMBEDDED_SECRET =
  /((?:passw(?:or)?d|pwd|secret|token|(?:account|access|api)[._-]?key)[\w.-]{0,40}=|\bsig=)(?:"[^"]*"|'[^']*'|[^\s;&,"']+)|(:\/\/[^\s/:@]+:)[^\s/]+(?=@)/gi;

export function isSecretKey(key: string): boolean {
  // A queue may be called anything, and its limits are no secret.
  return SECRET_KEY.test(key) && !key.startsWith('yarn.scheduler.');
}

/** Hide secrets inside a longer text, such as Java options or a JDBC URL. */
export function maskEmbedded(text: string): string {
  return text.replace(EMBEDDED_SECRET, `$1$2${MASK}`);
}

function holdsSecret(key: string, value: Json): boolean {
  if (Array.isArray(value)) {
    return value.some((item: Json) => holdsSecret(key, item));
  }
  const text = String(value);
  const isSwitch = /^(true|false|null|)$/i.test(text);
  return (
    (isSecretKey(key) && !isSwitch) ||
    text.includes(MASK) ||
    maskEmbedded(text) !== text
  );
}

/** Split a body into what may be written to a notebook, and the other keys. */
export function withoutSecrets(body: IJsonObject): {
  body: IJsonObject;
  secretKeys: string[];
} {
  const secretKeys: string[] = [];
  const strip = (object: IJsonObject): IJsonObject =>
    Object.fromEntries(
      Object.entries(object).flatMap(([key, value]): [string, Json][] => {
        if (isObject(value)) {
          return [[key, strip(value)]];
        }
        if (holdsSecret(key, value)) {
          secretKeys.push(key);
          return [];
        }
        return [[key, value]];
      })
    );
  return { body: strip(body), secretKeys };
}
