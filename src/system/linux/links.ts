import { InputError } from '../../core/errors';
import {
  AF_NETLINK,
  IFNAMSIZ,
  IFREQ_SIZE,
  checked,
  libc,
  serveDescriptor,
  SOCK_RAW,
  SOCKET_FLAGS,
} from './libc';

const RTMGRP_LINK = 1;
const SIOCGIFFLAGS = 0x8913;
const SIOCGIFINDEX = 0x8933;
const IFF_RUNNING = 0x40;

export interface LinkState {
  /** 0 when there is no such interface. */
  readonly index: number;
  /** It is set up and has carrier. */
  readonly up: boolean;
}

interface Watcher {
  readonly name: string;
  state: LinkState;
  changed(state: LinkState): void;
}

const watchers = new Set<Watcher>();
/** One netlink socket serves all watchers. */
let monitor: { fd: number; close(): void } | undefined;

function query(fd: number, name: string): LinkState {
  const request = Buffer.alloc(IFREQ_SIZE);
  if (Buffer.byteLength(name) >= IFNAMSIZ) return { index: 0, up: false };
  request.write(name);
  const ask = (what: number): number =>
    libc().ioctl(fd, what, request) < 0 ? 0 : request.readInt32LE(IFNAMSIZ);
  return { index: ask(SIOCGIFINDEX), up: (ask(SIOCGIFFLAGS) & IFF_RUNNING) !== 0 };
}

/** A message says only that it is time to look, so nothing is missed if the socket overflows. */
function refresh(fd: number): void {
  const ignored = Buffer.alloc(1);
  while (libc().recv(fd, ignored, ignored.length, 0) >= 0);
  for (const watcher of watchers) {
    const state = query(fd, watcher.name);
    if (state.index === watcher.state.index && state.up === watcher.state.up) continue;
    watcher.state = state;
    watcher.changed(state);
  }
}

function openMonitor(): NonNullable<typeof monitor> {
  const fd = checked(libc().socket(AF_NETLINK, SOCK_RAW | SOCKET_FLAGS, 0), 'open netlink');
  const address = Buffer.alloc(12);
  address.writeUInt16LE(AF_NETLINK);
  address.writeUInt32LE(RTMGRP_LINK, 8);
  checked(libc().bind(fd, address, address.length), 'listen for link changes');
  return { fd, close: serveDescriptor(fd, () => refresh(fd)) };
}

export interface LinkWatch {
  readonly state: LinkState;
  close(): void;
}

/**
 * Follows a Linux interface by name, even as it is deleted and made again. It needs no privilege.
 * Throws an `InputError` if the interface is not there at first.
 */
export function watchLink(name: string, changed: (state: LinkState) => void): LinkWatch {
  monitor ??= openMonitor();
  const watcher: Watcher = { name, state: query(monitor.fd, name), changed };
  const close = (): void => {
    watchers.delete(watcher);
    if (watchers.size > 0) return;
    monitor?.close();
    monitor = undefined;
  };
  if (watcher.state.index === 0) {
    close();
    throw new InputError(`There is no Linux interface ${JSON.stringify(name)}`);
  }
  watchers.add(watcher);
  return {
    get state(): LinkState {
      return watcher.state;
    },
    close,
  };
}
