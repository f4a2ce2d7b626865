/** Settings as a file holds them, not yet checked. */
export type RawSettings = Readonly<Record<string, unknown>>;

export const isMap = (value: unknown): value is RawSettings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const asList = (value: unknown): readonly unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

/** Maps merge key by key, `null` removes a key, and any other value replaces the one below. */
export function layOver(below: RawSettings, above: RawSettings): RawSettings {
  const merged = new Map(Object.entries(below));
  for (const [key, value] of Object.entries(above)) {
    const under = merged.get(key);
    if (value === null) merged.delete(key);
    else merged.set(key, isMap(value) ? layOver(isMap(under) ? under : {}, value) : value);
  }
  return Object.fromEntries(merged);
}
