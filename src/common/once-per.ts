/** Remember a result for as long as the object that it was worked out from lives. */
export function oncePer<K extends object, V>(
  compute: (key: K) => V
): (key: K) => V {
  const results = new WeakMap<K, V>();
  return key => {
    const result = results.get(key) ?? compute(key);
    results.set(key, result);
    return result;
  };
}
