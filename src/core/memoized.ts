/** `compute`, with up to `limit` results kept. Callers must not change what it returns. */
export function memoized<Key, Value>(
  compute: (key: Key) => Value,
  limit: number,
): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value !== undefined) return value;
    if (known.size >= limit) known.clear();
    known.set(key, (value = compute(key)));
    return value;
  };
}
