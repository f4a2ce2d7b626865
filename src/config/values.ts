import { z } from 'zod';
import {
  type Address,
  isMulticast,
  isRoutableGroup,
  isUnicast,
  parseAddress,
} from '../core/address';
import { memoized } from '../core/memoized';
import {
  type InterfaceAddress,
  type Prefix,
  parseInterfaceAddress,
  parsePrefix,
} from '../core/prefix';

type CamelCase<Key> = Key extends `${infer Head}-${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Key;
export type CamelKeys<T> = { readonly [Key in keyof T as CamelCase<Key>]: T[Key] };

const camel = memoized(
  (key: string) => key.replace(/-(.)/g, (_, next: string) => next.toUpperCase()),
  1024,
);

export function camelKeys<T extends object>(value: T): CamelKeys<T> {
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [camel(key), item]),
  ) as CamelKeys<T>;
}

/** What a shape of settings parses to. */
export type Settings<Shape extends z.ZodRawShape> = CamelKeys<
  z.output<z.ZodObject<Shape, z.core.$strict>>
>;

export type Section<Shape extends z.ZodRawShape> = z.ZodType<
  Settings<Shape>,
  z.input<z.ZodObject<Shape, z.core.$strict>>
>;

/** A map with kebab-case keys in the file and camelCase keys in code. Unknown keys are errors. */
export const section = <Shape extends z.ZodRawShape>(shape: Shape): Section<Shape> =>
  z.strictObject(shape).transform(camelKeys);

/** Text that `parse` turns into a value. `expected` completes the sentence "expected …". */
export function parsed<T>(
  expected: string,
  parse: (text: string) => T | undefined,
): z.ZodType<T, string> {
  return z.string({ error: `expected ${expected}` }).transform((text, context) => {
    const value = parse(text.trim());
    if (value !== undefined) return value;
    context.addIssue({ code: 'custom', message: `expected ${expected}`, input: text });
    return z.NEVER;
  });
}

/** One value or a list of them. Always parses to a list. */
export const oneOrMany = <T, In>(item: z.ZodType<T, In>): z.ZodType<T[], In | In[]> =>
  z.union([z.array(item), item.transform((value) => [value])]);

const UNIT_MS: Record<string, number> = { us: 0.001, ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

export function parseDuration(text: string): number | undefined {
  const match = /^(\d{1,12}(?:\.\d+)?) ?(us|ms|s|m|h)$/.exec(text);
  // Rounding to nanoseconds keeps 1.1s at exactly 1100.
  return match ? Math.round(Number(match[1]) * UNIT_MS[match[2]!]! * 1e6) / 1e6 : undefined;
}

/** Parses to milliseconds. Give a default with `.prefault('30s')`. */
export const duration: z.ZodType<number, string> = parsed(
  'a duration with a unit, such as 500ms, 30s or 5m',
  parseDuration,
);

export const durationBetween = (low: string, high: string): z.ZodType<number, string> =>
  duration.refine(
    (ms) => ms >= parseDuration(low)! && ms <= parseDuration(high)!,
    `expected a duration from ${low} to ${high}`,
  );

export function integer(low: number, high: number): z.ZodNumber {
  const error = `expected a whole number from ${low} to ${high}`;
  return z.number({ error }).int({ error, abort: true }).min(low, error).max(high, error);
}

export const flag: z.ZodBoolean = z.boolean({ error: 'expected true or false' });

export const address: z.ZodType<Address, string> = parsed('an IPv4 or IPv6 address', parseAddress);

export const unicastAddress: z.ZodType<Address, string> = address.refine(
  isUnicast,
  'expected a unicast address',
);

export const groupAddress: z.ZodType<Address, string> = address.refine(
  isRoutableGroup,
  'expected a multicast group wider than link scope, such as 232.1.1.1 or ff3e::8000:1',
);

export const prefix: z.ZodType<Prefix, string> = parsed(
  'a prefix with no bits set past its length, such as 198.18.0.0/16',
  parsePrefix,
);

export const groupRange: z.ZodType<Prefix, string> = prefix.refine(
  (range) => isMulticast(range.address),
  'expected a multicast range, within 224.0.0.0/4 or ff00::/8',
);

export const interfaceAddress: z.ZodType<InterfaceAddress, string> = parsed(
  'a unicast address with its prefix length, such as 198.18.3.2/24',
  (text) => {
    const value = text.includes('/') ? parseInterfaceAddress(text) : undefined;
    return value && isUnicast(value.address) ? value : undefined;
  },
);
