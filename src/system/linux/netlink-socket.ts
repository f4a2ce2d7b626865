import { writeSync } from 'node:fs';
import {
  AF_NETLINK,
  SOL_SOCKET,
  SOCK_RAW,
  SOCKET_FLAGS,
  checked,
  lastError,
  libc,
  serveDescriptor,
} from './libc';
import { type NetlinkMessage, splitMessages } from './netlink-messages';

const SO_RCVBUF = 8;
const RECEIVE_BUFFER_BYTES = 8 << 20;
const READS_PER_TURN = 16;

/** Bits for `nl_groups`. */
export const GROUP = {
  link: 0x1,
  ipv4Address: 0x10,
  ipv4Route: 0x40,
  ipv6Route: 0x400,
  nexthop: 0x8000_0000,
} as const;

export interface NetlinkListener {
  /** The message is a view, good only during the call. */
  message(message: NetlinkMessage): void;
  /** The kernel had to throw notices away. */
  overrun(): void;
}

export interface NetlinkSocket {
  send(request: Uint8Array): void;
  close(): void;
}

/** Opens a routing socket that hears the notices of `groups`. It needs no privilege. */
export function openNetlink(groups: readonly number[], listener: NetlinkListener): NetlinkSocket {
  const fd = checked(libc().socket(AF_NETLINK, SOCK_RAW | SOCKET_FLAGS, 0), 'open netlink');
  const size = new Uint8Array(Int32Array.of(RECEIVE_BUFFER_BYTES).buffer);
  libc().setsockopt(fd, SOL_SOCKET, SO_RCVBUF, size, size.length);
  const address = Buffer.alloc(12);
  address.writeUInt16LE(AF_NETLINK);
  address.writeUInt32LE(
    groups.reduce((all, group) => all + group, 0),
    8,
  );
  checked(libc().bind(fd, address, address.length), 'listen for route changes');
  const buffer = Buffer.alloc(65_536);
  const close = serveDescriptor(fd, () => {
    for (let reads = 0; reads < READS_PER_TURN; reads++) {
      const length = libc().recv(fd, buffer, buffer.length, 0);
      if (length < 0) return lastError() === 'ENOBUFS' ? listener.overrun() : undefined;
      for (const message of splitMessages(buffer.subarray(0, length))) listener.message(message);
    }
  });
  return { send: (request) => void writeSync(fd, request), close };
}
