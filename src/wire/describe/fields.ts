export type Value = string | number | boolean | undefined | readonly Value[] | Fields;

/** Part of a line of `p4pim decode --json`. Users' scripts depend on every key. */
export interface Fields {
  readonly [key: string]: Value;
}

export type Protocol = 'pim' | 'igmp' | 'mld' | 'bfd';

export interface Description extends Fields {
  readonly frame: number;
  readonly protocol: Protocol;
  readonly type: string;
  readonly source: string;
  readonly destination: string;
  readonly time?: number;
  /** A `WireError`'s reason, with its message in `detail`. */
  readonly error?: string;
  readonly detail?: string;
}

/** The key under which `table` holds `value`. */
export const nameIn = (
  table: Readonly<Record<string, number | undefined>>,
  value: number,
): string | undefined => Object.keys(table).find((name) => table[name] === value);

export const kebabCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
