import { constants, endianness } from 'node:os';
import type * as Koffi from 'koffi';
import { errorMessage } from '../../core/environment';
import { OperationError } from '../../core/errors';

export const AF_NETLINK = 16;
export const SOL_SOCKET = 1;
export const IFNAMSIZ = 16;
export const IFREQ_SIZE = 40;
export const SOCK_RAW = 3;
/** SOCK_NONBLOCK and SOCK_CLOEXEC */
export const SOCKET_FLAGS = 0x800 | 0x80000;

export interface Libc {
  socket(domain: number, type: number, protocol: number): number;
  bind(fd: number, address: Uint8Array, length: number): number;
  setsockopt(fd: number, level: number, name: number, value: Uint8Array, length: number): number;
  getsockopt(
    fd: number,
    level: number,
    name: number,
    value: Uint8Array,
    length: Int32Array,
  ): number;
  ioctl(fd: number, request: number, argument: Uint8Array): number;
  recv(fd: number, buffer: Uint8Array, length: number, flags: number): number;
  recvmmsg(fd: number, messages: bigint, count: number, flags: number, timeout: null): number;
  sendmmsg(fd: number, messages: bigint, count: number, flags: number): number;
  close(fd: number): number;
}

const SIGNATURES: Record<keyof Libc, string> = {
  socket: 'int socket(int, int, int)',
  bind: 'int bind(int, void *, int)',
  setsockopt: 'int setsockopt(int, int, int, void *, int)',
  getsockopt: 'int getsockopt(int, int, int, void *, void *)',
  ioctl: 'int ioctl(int, unsigned long, void *)',
  recv: 'long recv(int, void *, size_t, int)',
  recvmmsg: 'int recvmmsg(int, uintptr_t, unsigned int, int, void *)',
  sendmmsg: 'int sendmmsg(int, uintptr_t, unsigned int, int)',
  close: 'int close(int)',
};

let loaded: { koffi: typeof Koffi; libc: Libc } | undefined;

function load(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  // The structures that we pass are laid out by hand.
  if (process.platform !== 'linux' || !process.arch.includes('64') || endianness() !== 'LE') {
    throw new OperationError('Network interfaces as ports need 64-bit little-endian Linux');
  }
  let koffi: typeof Koffi;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is optional
    koffi = require('koffi') as typeof Koffi;
  } catch (cause) {
    const reason = errorMessage(cause).split('\n')[0];
    throw new OperationError(
      `Linux interfaces need the optional package koffi: run "npm install koffi@2" (${reason})`,
    );
  }
  const library = koffi.load(null as unknown as string);
  const functions = Object.entries(SIGNATURES).map(([name, text]) => [name, library.func(text)]);
  return (loaded = { koffi, libc: Object.fromEntries(functions) as Libc });
}

/** Throws an `OperationError` where the C library cannot be called. */
export const libc = (): Libc => load().libc;

/** The name, such as `EPERM`, of the last call's error. */
export function lastError(): string {
  const errno = load().koffi.errno();
  return Object.entries(constants.errno).find(([, value]) => value === errno)?.[0] ?? `${errno}`;
}

/** Passes on a system call's result, unless it is a failure. */
export function checked(result: number, attempt: string): number {
  if (result >= 0) return result;
  const error = lastError();
  const advice = error === 'EPERM' ? '; it takes root or CAP_NET_RAW' : '';
  throw new OperationError(`Cannot ${attempt} (${error})${advice}`);
}

/** Zeroed memory that never moves and is never freed, so that it can hold pointers to itself. */
export function pinnedMemory(length: number): { bytes: Buffer; address: bigint } {
  const { koffi } = load();
  const pointer: unknown = koffi.alloc('uint8_t', length);
  return { bytes: Buffer.from(koffi.view(pointer, length)), address: koffi.address(pointer) };
}

/**
 * Calls `readable` from the event loop for as long as `fd` has data or an error to read. The
 * function returned stops that, and closes `fd`.
 */
export function serveDescriptor(fd: number, readable: () => void): () => void {
  const { koffi, libc } = load();
  let open = true;
  const onEvent = (status: unknown): void => {
    // libuv stops watching after an error, such as a link going down.
    if (typeof status === 'number' && status < 0) handle.start({ readable: true }, onEvent);
    // Node runs no promise or nextTick callbacks after this one, but does after an immediate.
    setImmediate(() => open && readable());
  };
  const handle = koffi.node.poll(fd, { readable: true }, onEvent);
  return () => {
    if (!open) return;
    open = false;
    handle.close();
    libc.close(fd);
  };
}
