/** Hadoop, Spark and Livy settings under their own names. */
export type Properties = Readonly<Record<string, string | undefined>>;

/** A setting's value. Ambari saves an emptied field as a space. */
export function textOf(
  properties: Properties,
  key: string
): string | undefined {
  return properties[key]?.trim() || undefined;
}

export function numberOf(
  properties: Properties,
  key: string
): number | undefined {
  const value = Number(textOf(properties, key));
  return Number.isFinite(value) ? value : undefined;
}

export function flagOf(
  properties: Properties,
  key: string
): boolean | undefined {
  const value = textOf(properties, key)?.toLowerCase();
  return value === undefined ? undefined : value === 'true';
}

/** The items of a comma-separated setting. */
export function listOf(properties: Properties, key: string): string[] {
  return (properties[key] ?? '')
    .split(',')
    .map(item => item.trim())
    .filter(Boolean);
}

/** The first of a setting's spellings that has a value. */
export function firstSet(
  properties: Properties,
  keys: readonly string[]
): string | undefined {
  return keys.find(key => textOf(properties, key) !== undefined);
}
