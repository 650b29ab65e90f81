import { isObject } from './json';
import type { IJsonObject, Json } from './json';

/** What the relay puts in place of a secret. */
export const MASK = '********';

// The relay's masking.py follows the same rules; one list of cases tests both.
// The two patterns also run in kernels, so Python's `re` must take them.
export const SECRET_KEY =
  /passw(or)?d|passphrase|pwd|secret|token|credential|authorization|(account|access|api|private|shared|encryption)[._-]?key|(^|[._-])sas([._-]|$)|connection[._-]?string/i;
export const EMBEDDED_SECRET =
  /((?:passw(?:or)?d|pwd|secret|token|(?:account|access|api)[._-]?key)[\w.-]{0,40}=|\bsig=)(?:"[^"]*"|'[^']*'|[^\s;&,"']+)|(:\/\/[^\s/:@]+:)[^\s/]+(?=@)/gi;

const EXCERPT_LENGTH = 1000;
/** Stands for the key of a list within a list. */
const PAIR = '[]';

export function isSecretKey(key: string): boolean {
  // A queue may be called anything, and its limits are no secret.
  return SECRET_KEY.test(key) && !key.startsWith('yarn.scheduler.');
}

/** Whether a text may hold a secret somewhere, so that no part of it may be quoted. */
export function mentionsSecret(text: string): boolean {
  return SECRET_KEY.test(text) || maskEmbedded(text) !== text;
}

/** Hide secrets inside a longer text, such as Java options or a JDBC URL. */
export function maskEmbedded(text: string): string {
  return text.replace(EMBEDDED_SECRET, `$1$2${MASK}`);
}

/** A copy with the values of secret-looking keys hidden, at any depth. */
function maskJson(value: Json, key = ''): Json {
  const inherited = isSecretKey(key) ? key : '';
  if (isObject(value)) {
    // Hadoop's /conf writes a setting as {"key": ..., "value": ...}.
    const named = [value.key, value.name].find(isText) ?? '';
    return Object.fromEntries(
      Object.entries(value).map(([name, item]) => [
        maskEmbedded(name),
        maskJson(item, inherited || (name === 'value' ? named : name))
      ])
    );
  }
  if (Array.isArray(value)) {
    // Spark's environment writes one as [key, value], and a command as --key value.
    return value.map((item: Json, index) => {
      const before = value[index - 1] as Json | undefined;
      const isNamed =
        isText(before) &&
        (before.startsWith('-') || (key === PAIR && value.length === 2));
      const own = isNamed ? before : Array.isArray(item) ? PAIR : '';
      return maskJson(item, inherited || own);
    });
  }
  if (inherited && !/^(true|false|null|none|)$/i.test(String(value))) {
    return MASK;
  }
  return isText(value) ? maskEmbedded(value) : value;
}

/** A reply's body, fit to show. Of anything but JSON, only the start is kept. */
export function maskReply(body: string): string {
  if (!/^\s*[{[]/.test(body)) {
    // Hadoop's /conf falls back to XML, with each setting in a <value>.
    const start = body.slice(0, 100 * EXCERPT_LENGTH);
    const bare = start.replace(/<value>[^<]*/g, '<value>');
    return maskEmbedded(bare).slice(0, EXCERPT_LENGTH);
  }
  try {
    return JSON.stringify(maskJson(JSON.parse(body) as Json));
  } catch {
    // What cannot be parsed cannot be masked. This still reads as cut off.
    return '{';
  }
}

function isText(value: Json | undefined): value is string {
  return typeof value === 'string';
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
        if (isObject(value) && !isSecretKey(key)) {
          return [[key, strip(value)]];
        }
        if (
          JSON.stringify([maskEmbedded(key), maskJson(value, key)]).includes(
            MASK
          )
        ) {
          secretKeys.push(maskEmbedded(key));
          return [];
        }
        return [[key, value]];
      })
    );
  return { body: strip(body), secretKeys };
}
