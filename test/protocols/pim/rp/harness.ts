import { rpLimitsShape, rpShape } from '../../../../src/config/rp';
import { section } from '../../../../src/config/values';
import { type Family, familyOf } from '../../../../src/core/address';
import { ScopedClock } from '../../../../src/core/clock';
import type { IpInterface } from '../../../../src/core/interface';
import { type Prefix, allGroups, formatPrefix, parsePrefix } from '../../../../src/core/prefix';
import { RpSet } from '../../../../src/protocols/pim/rp/rp-set';
import { decodeIp, encodeIp } from '../../../../src/wire/ip';
import { decodePim, encodePim } from '../../../../src/wire/pim/codec';
import {
  ALL_PIM_ROUTERS,
  type Bootstrap,
  type BootstrapGroup,
  type CandidateRp,
  type PimMessage,
} from '../../../../src/wire/pim/messages';
import { testEnvironment } from '../../../support/environment';

export const settings = (plain: object = {}) => section(rpShape).parse(plain);
const limits = (plain: object = {}) => section(rpLimitsShape).parse(plain);

export function addresses(family: Family) {
  const pick = (v4: string, v6: string) => (family === 4 ? v4 : v6);
  return {
    /** The loopback of router n. */
    at: (n: number) => pick(`198.18.${n >> 8}.${n & 255}`, `2001:db8::${n.toString(16)}`),
    onLink: (n: number) => pick(`192.0.2.${n}`, `fe80::${n.toString(16)}`),
    /** The nth range, all inside `zone`, and a group in it. */
    range: (n: number) => pick(`239.${n}.0.0/16`, `ff05:${n.toString(16)}::/32`),
    group: (n: number) => pick(`239.${n}.0.1`, `ff05:${n.toString(16)}::1`),
    zone: pick('239.0.0.0/8', 'ff05::/16'),
    outside: pick('225.0.0.1', 'ff0e::1'),
  };
}

function overTheWire(message: PimMessage, source: string, destination: string) {
  const payload = encodePim(message, source, destination);
  const bytes = encodeIp({ source, destination, protocol: 103, ttl: 1, payload });
  return { message: decodePim(decodeIp(bytes)), size: bytes.length };
}

export interface Options {
  self?: number;
  config?: object;
  limits?: object;
  env?: ReturnType<typeof testEnvironment>;
  /** The numbers of the neighbours on the left and on the right. */
  neighbors?: number[];
  /** Which of the two interfaces leads to an address. By default the left. */
  toward?: (address: string) => number;
  onSend?: (side: number, message: Bootstrap) => void;
  onUnicast?: (message: CandidateRp, source: string, destination: string) => void;
}

/** One router with a left and a right interface, of 9000 and 1500 bytes. */
export function router(family: Family, options: Options = {}) {
  const names = addresses(family);
  const { self = 50, neighbors = [1, 2], env = testEnvironment(), toward = () => 0 } = options;
  const clock = new ScopedClock(env.clock, (error) => {
    throw error;
  });
  const links = [9000, 1500].map((mtu, side) => ({
    id: side + 1,
    name: side ? 'right' : 'left',
    family,
    mtu,
    address: names.onLink(self),
    addresses: [],
    send() {},
    neighbor: names.onLink(neighbors[side]!),
    dr: true,
    bsrBorder: false,
    boundary: [] as Prefix[],
  }));
  const link = (ip: IpInterface) => links[ip.id - 1]!;
  const local = [names.at(self)];
  const sent: (Bootstrap & { side: number; at: number; size: number })[] = [];
  const advertised: (CandidateRp & { to: string; at: number })[] = [];
  const changes: string[] = [];
  let routesChanged: (prefix: Prefix) => void = () => {};
  const rpSet = new RpSet({
    env: { ...env, clock },
    settings: settings(options.config),
    limits: limits(options.limits),
    onChange: (groups) => changes.push(formatPrefix(groups)),
    mrib: {
      rpfRoute: () => undefined,
      unicastRoute: () => undefined,
      isLocal: (address) => local.includes(address),
      routerAddress: (wanted) => local.find((address) => familyOf(address) === wanted),
      onChange: (listener) => (routesChanged = listener),
    },
    network: {
      interfaces: (wanted) => (wanted === family ? links : []),
      settings: link,
      isNeighbor: (ip, address) => link(ip).neighbor === address,
      amDr: (ip) => link(ip).dr,
      rpfNeighbor(address) {
        const ip = links[toward(address)]!;
        return local.includes(address) ? undefined : { ip, neighbor: ip.neighbor };
      },
      sendingMtu: (ip) => ip.mtu,
      send(ip, original) {
        const { message, size } = overTheWire(original, ip.address, ALL_PIM_ROUTERS[family]);
        sent.push({ ...(message as Bootstrap), side: ip.id - 1, at: clock.now(), size });
        options.onSend?.(ip.id - 1, message as Bootstrap);
      },
      sendUnicast(original, to, source) {
        const message = overTheWire(original, source!, to).message as CandidateRp;
        advertised.push({ ...message, to, at: clock.now() });
        options.onUnicast?.(message, source!, to);
      },
    },
  });
  rpSet.start();

  const hear = (message: Bootstrap, side = 0, envelope = {}) => {
    const packet = { source: links[side]!.neighbor, destination: ALL_PIM_ROUTERS[family] };
    rpSet.receiveBootstrap(links[side]!, { ...packet, ...envelope }, message);
  };
  let tag = 0;
  const entry = (range: string, rps: number[], more: Partial<BootstrapGroup> = {}) => ({
    group: parsePrefix(range)!,
    rpCount: rps.length,
    rps: rps.map((n) => ({ address: names.at(n), holdtime: 150, priority: 192 })),
    ...more,
  });
  const bsm = (from: number, groups: BootstrapGroup[] = [], more = {}): Bootstrap => ({
    type: 'bootstrap',
    noForward: false,
    fragmentTag: ++tag,
    hashMaskLength: family === 4 ? 30 : 126,
    priority: 64,
    bsr: names.at(from),
    groups,
    ...more,
  });
  return {
    ...names,
    env,
    clock,
    rpSet,
    links,
    sent,
    advertised,
    changes,
    hear,
    entry,
    bsm,
    scoped: (range: string, rps: number[] = []) =>
      entry(range, rps, { group: { ...parsePrefix(range)!, adminScope: true } }),
    offer(from: number, ranges: string[], more = {}) {
      const groups = ranges.map((range) => parsePrefix(range)!);
      const fields = { rp: names.at(from), priority: 192, holdtime: 150, groups, ...more };
      const packet = { source: names.at(from), destination: names.at(self) };
      rpSet.receiveCandidateRp(packet, { type: 'candidate-rp', ...fields });
    },
    setLocal(list: string[]) {
      local.splice(0, local.length, ...list);
      routesChanged(allGroups(family));
      env.clock.advance(0);
    },
    advance: (ms: number) => env.clock.advance(ms),
    configure: (plain: object) => rpSet.configure(settings(plain), limits(options.limits)),
    rp: (group: string) => rpSet.rp(group)?.address,
    /** The election of the domain, or of the one admin-scope zone. */
    election: (scoped = false) =>
      rpSet.zones().find((zone) => zone.family === family && !!zone.zone === scoped)!,
    sentRight: () => sent.filter((message) => message.side === 1),
  };
}

export type Router = ReturnType<typeof router>;
export const numbers = (count: number, first = 1) =>
  Array.from({ length: count }, (_, i) => first + i);
