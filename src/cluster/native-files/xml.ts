import { XmlElement, XmlError, parseXml } from '@rgrove/parse-xml';

import { InputError } from '../../common/input-error';
import type { Properties } from '../../common/properties';
import { trans } from '../../common/translation';

/** The root element. The parser reads no DTD, so no entity is ever resolved. */
export function parseXmlFile(text: string): XmlElement {
  // A file pasted from a page often has blank lines above its declaration.
  const bare = text
    .replace(/\r\n?/g, '\n')
    .replace(/^(\s*)<\?xml\s[^>]*>/, '$1');
  try {
    return parseXml(bare, { ignoreUndefinedEntities: true }).root as XmlElement;
  } catch (error) {
    if (!(error instanceof XmlError)) {
      throw error instanceof RangeError
        ? new InputError(trans.__('It nests too deeply.'))
        : error;
    }
    // The rest of the parser's message quotes the file, and so perhaps a secret.
    const [cause] = error.message.split(/ \(line \d|\n/);
    throw new InputError(
      trans.__(
        'Line %1, column %2: this is not XML (%3).',
        error.line,
        error.column,
        cause
      )
    );
  }
}

export function childrenOf(
  parent: XmlElement,
  ...names: string[]
): XmlElement[] {
  return parent.children.filter(
    (child): child is XmlElement =>
      child instanceof XmlElement && names.includes(child.name)
  );
}

/** The text of the last child of that name, if it has any. */
export function textIn(
  parent: XmlElement,
  ...names: string[]
): string | undefined {
  return (
    childrenOf(parent, ...names)
      .at(-1)
      ?.text.trim() || undefined
  );
}

/** A `<configuration>`. Of two with one name the later counts, unless the first is final. */
export function hadoopProperties(root: XmlElement): Properties {
  const values = new Map<string, string>();
  const finals = new Set<string>();
  const within = (parent: XmlElement): XmlElement[] =>
    childrenOf(parent, 'property', 'configuration').flatMap(child =>
      child.name === 'property' ? [child] : within(child)
    );
  for (const property of within(root)) {
    const [name, value, final] = ['name', 'value', 'final'].map(
      part => textIn(property, part) ?? property.attributes[part]
    );
    if (name && value && !finals.has(name)) {
      values.set(name, value);
    }
    if (final === 'true') {
      finals.add(name);
    }
  }
  return Object.fromEntries(values);
}
