import { isDeepStrictEqual } from 'node:util';
import type { SettingChange } from './platform';

type Settings = Readonly<Record<string, unknown>>;

/** Settings as their file had them, and as they were parsed. */
export interface Version {
  readonly written: unknown;
  readonly parsed: unknown;
}

const isMap = (value: unknown): value is Settings =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** p4pim's own secrets are in files of their own, but an extension's may be in its settings. */
const SECRET =
  /(^|-)(password|passphrase|secret|token|psk|(auth|authentication|api|private|secret|shared)-key)s?$/i;
const HIDDEN = '(hidden)';

export function withoutSecrets(value: unknown, secret = false): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutSecrets(item, secret));
  if (!isMap(value))
    return secret && value !== undefined && typeof value !== 'boolean' ? HIDDEN : value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withoutSecrets(item, SECRET.test(key))]),
  );
}

function partOf({ written, parsed }: Version, key: string): Version {
  const own = (map: unknown, name: string): unknown =>
    isMap(map) && Object.hasOwn(map, name) ? map[name] : undefined;
  const camel = key.replace(/-(.)/g, (_, next: string) => next.toUpperCase());
  return { written: own(written, key), parsed: own(parsed, key) ?? own(parsed, camel) };
}

function itemsOnlyIn(list: readonly unknown[], other: readonly unknown[]): unknown[] {
  const theirs = new Set(other.map((item) => JSON.stringify(item)));
  return list.filter((item) => !theirs.has(JSON.stringify(item)));
}

/** What differs, in the file's own words. Writing out a default, or 60s for 1m, is no change. */
export function changesBetween(
  before: Version,
  after: Version,
  path: string[] = [],
): SettingChange[] {
  const [from, to] = [before.written, after.written];
  if (isDeepStrictEqual(from, to)) return [];
  if (before.parsed !== undefined && isDeepStrictEqual(before.parsed, after.parsed)) return [];
  // A section that is left out still has its defaults, so it is compared key by key.
  const isSection = ({ written, parsed }: Version): boolean =>
    isMap(written === undefined ? parsed : written);
  if (isSection(before) && isSection(after)) {
    return Object.keys({ ...(from as Settings), ...(to as Settings) }).flatMap((key) =>
      changesBetween(partOf(before, key), partOf(after, key), [...path, key]),
    );
  }
  const key = path.join('.');
  const shown = (value: unknown): unknown => withoutSecrets(value, SECRET.test(path.at(-1) ?? ''));
  const [old = [], next = []] = [from, to];
  if (Array.isArray(old) && Array.isArray(next)) {
    const items = [
      ...itemsOnlyIn(old, next).map((item) => ({ key, from: shown(item) })),
      ...itemsOnlyIn(next, old).map((item) => ({ key, to: shown(item) })),
    ];
    if (items.length > 0) return items;
  }
  return [{ key, from: shown(from), to: shown(to) }];
}
