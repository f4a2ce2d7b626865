/** What the generated codecs stand on. */
import { BinaryReader, BinaryWriter } from 'google-protobuf';

export type Writer = BinaryWriter;
export type Reader = BinaryReader;

/** A message to encode: any field may be left out. */
export type Init<T> = T extends Uint8Array | string | number | bigint | boolean | undefined
  ? T
  : T extends (infer Item)[]
    ? readonly Init<Item>[]
    : { readonly [K in keyof T]?: Init<T[K]> };

/** For each message and field: a type name or an enum's values, and whether it repeats. */
export type Schema = Record<string, Record<string, [string | Record<string, number>, boolean]>>;

export interface Codec<T> {
  encode(message: Init<T>): Uint8Array;
  /** Throws a `DecodeError`. Byte fields of the result are views into `bytes`. */
  decode(bytes: Uint8Array): T;
  /** A message with every field at its default. */
  create(): T;
  /** @internal */
  write(message: Init<T>, writer: Writer): void;
  /** @internal */
  read(message: T, reader: Reader): void;
}

export class DecodeError extends Error {
  override readonly name = 'DecodeError';
}

export const EMPTY: Uint8Array = new Uint8Array(0);

/** google-protobuf refuses a Buffer from another realm, such as Jest's sandbox. */
const plain = (bytes: Uint8Array): Uint8Array =>
  bytes.constructor === Uint8Array
    ? bytes
    : new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);

export function writeBytes(writer: Writer, field: number, value: Uint8Array): void {
  writer.writeBytes(field, plain(value));
}

export function writeUint64(writer: Writer, field: number, value: bigint): void {
  if (value <= Number.MAX_SAFE_INTEGER) writer.writeUint64(field, Number(value));
  else writer.writeUint64String(field, value.toString());
}

export const readUint64 = (reader: Reader): bigint => BigInt(reader.readUint64String());

/** The encoded items of a message whose only field is a list of messages, one at a time. */
export function* itemsOf(bytes: Uint8Array): Generator<Uint8Array> {
  const reader = new BinaryReader(plain(bytes));
  while (reader.nextField()) {
    if (reader.getFieldNumber() === 1) yield reader.readBytes();
    else reader.skipField();
  }
}

/** Takes the embedded message `field` out of a message, and decodes neither. */
export function detach(bytes: Uint8Array, field: number): { part: Uint8Array; rest: Uint8Array } {
  const reader = new BinaryReader(plain(bytes));
  const parts: Uint8Array[] = [];
  const others: Uint8Array[] = [];
  try {
    while (reader.nextField()) {
      if (reader.getFieldNumber() === field) {
        parts.push(reader.readBytes());
      } else {
        const start = reader.getFieldCursor();
        reader.skipField();
        others.push(bytes.subarray(start, reader.getCursor()));
      }
    }
  } catch (cause) {
    throw new DecodeError(`${bytes.length} bytes are not a valid message`, { cause });
  }
  // A message that is given in several parts means the same as the parts joined.
  return {
    part: parts.length === 1 ? parts[0]! : Buffer.concat(parts),
    rest: Buffer.concat(others),
  };
}

export function codec<T>(
  name: string,
  create: () => T,
  write: Codec<T>['write'],
  read: Codec<T>['read'],
): Codec<T> {
  return {
    create,
    write,
    read,
    encode(message): Uint8Array {
      const writer = new BinaryWriter();
      write(message, writer);
      return writer.getResultBuffer();
    },
    decode(bytes): T {
      const message = create();
      try {
        read(message, new BinaryReader(plain(bytes)));
      } catch (cause) {
        throw new DecodeError(`${bytes.length} bytes are not a valid ${name}`, { cause });
      }
      return message;
    },
  };
}
