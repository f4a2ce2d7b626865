import { closeSync, openSync, readSync } from 'node:fs';
import { errorMessage } from '../../core/environment';
import { SettingsError } from './problem';

export const MAX_FILE_BYTES = 4 * 1024 * 1024;

const REASONS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'part of the path is a file, not a folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  EEXIST: 'the file exists already',
};

/** Why a file could not be opened, in plain words. */
export const fileFailure = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? errorMessage(error);

/** Reads no more than `most` bytes, as a pipe or a device has no size to ask for. */
function readUpTo(path: string, most: number): Buffer {
  const buffer = Buffer.allocUnsafe(most);
  const descriptor = openSync(path, 'r');
  try {
    let size = 0;
    for (let got = 1; got > 0 && size < most; size += got) {
      got = readSync(descriptor, buffer, size, most - size, null);
    }
    return buffer.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const characters: string[] = [];
  for (let i = 0; i + 4 <= bytes.length; i += 4) {
    const code = littleEndian ? bytes.readUInt32LE(i) : bytes.readUInt32BE(i);
    characters.push(String.fromCodePoint(code > 0x10ffff ? 0xfffd : code));
  }
  return characters.join('');
}

/** YAML 1.2 §5.2: a byte-order mark tells the encoding, or else the first character's zeros do. */
function decode(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (/^(0000feff|000000..)/.test(start)) return decodeUtf32(bytes, false);
  if (/^(fffe0000|..000000)/.test(start)) return decodeUtf32(bytes, true);
  const even = bytes.subarray(0, bytes.length & ~1);
  if (/^(feff|00)/.test(start)) return Buffer.from(even).swap16().toString('utf16le');
  return /^(fffe|..00)/.test(start) ? even.toString('utf16le') : bytes.toString('utf8');
}

/** Drops byte-order marks and DOS's end-of-file mark, and ends each line with a line feed. */
export const normalize = (text: string): string =>
  (text.endsWith('\x1a') ? text.slice(0, -1) : text)
    .replace(/\r{1,2}\n|\r/g, '\n')
    .replace(/^\ufeff+/gm, '');

/** The text of a file in any Unicode encoding. Bytes that are no text become U+FFFD. */
export function readText(path: string): string {
  const refuse = (message: string): Error => new SettingsError([{ path: [], message }], path);
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, MAX_FILE_BYTES + 1);
  } catch (error) {
    throw refuse(fileFailure(error));
  }
  if (bytes.length > MAX_FILE_BYTES) {
    throw refuse(`the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  }
  const text = decode(bytes);
  if (text.includes('\0')) throw refuse('this is not a text file; expected YAML or JSON');
  return normalize(text);
}
