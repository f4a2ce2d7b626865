import { readFileSync, readdirSync } from 'node:fs';
import type { RouterConfig } from '../config/router';
import type { PortState } from './platform';

/** Columns of /proc/net/dev, after the name. */
const COLUMN = { receiveErrors: 2, receiveDrops: 3, sent: 9, sendErrors: 10, sendDrops: 11 };
const SYSFS = '/sys/class/net';

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The counters of each device in our network namespace. Undefined if this is not Linux. */
function deviceCounters(): Map<string, number[]> | undefined {
  const text = attempt(() => readFileSync('/proc/self/net/dev', 'utf8'));
  if (text === undefined) return undefined;
  const rows = [...text.matchAll(/^ *(\S+): *([\d ]+)$/gm)];
  return new Map(rows.map(([, name, numbers]) => [name!, numbers!.split(/ +/).map(Number)]));
}

/** /sys shows the namespace of whoever mounted it, which need not be ours. */
function sysfsIsOurs(devices: ReadonlyMap<string, unknown>): boolean {
  const entries = attempt(() => readdirSync(SYSFS, { withFileTypes: true })) ?? [];
  const listed = entries.filter((entry) => entry.isSymbolicLink());
  return listed.length === devices.size && listed.every(({ name }) => devices.has(name));
}

/** The ports of a software switch on this machine, by the Linux devices that `config` names. */
export function linuxPorts(config: RouterConfig): Map<number, PortState> {
  const ports = new Map<number, PortState>();
  // A chip forwards by itself, and its `device` gives only the carrier.
  if (config.switch.target === 'tofino') return ports;
  const links = Object.values(config.interfaces);
  const named = new Map(links.flatMap(({ port, device }) => (device ? [[port, device]] : [])));
  const devices = named.size > 0 ? deviceCounters() : undefined;
  const hasMtus = devices !== undefined && sysfsIsOurs(devices);
  for (const port of new Set(links.map((link) => link.port))) {
    const device = named.get(port);
    const counters = device === undefined ? undefined : devices?.get(device);
    if (device !== undefined && counters) {
      const mtu = hasMtus && attempt(() => readFileSync(`${SYSFS}/${device}/mtu`, 'utf8'));
      ports.set(port, {
        device,
        mtu: Number(mtu) || undefined,
        sent: counters[COLUMN.sent]!,
        sendDrops: counters[COLUMN.sendDrops]! + counters[COLUMN.sendErrors]!,
        receiveDrops: counters[COLUMN.receiveDrops]! + counters[COLUMN.receiveErrors]!,
      });
    } else if (config.switch.address === undefined) {
      // A switch in another process may be on another machine, with devices of its own.
      const missing = device ? `there is no Linux interface ${device}` : 'it has no device';
      ports.set(port, { missing });
    }
  }
  return ports;
}
