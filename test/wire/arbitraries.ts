import fc from 'fast-check';
import { addressBits, addressSize, readAddress } from '../../src/core/address';
import type { Family } from '../../src/core/address';
import type { BfdControl } from '../../src/wire/bfd';
import type { IcmpMessage } from '../../src/wire/icmp';
import { encodeIp } from '../../src/wire/ip';
import { RECORD_TYPES } from '../../src/wire/membership/messages';
import type { MembershipMessage } from '../../src/wire/membership/messages';
import { decodeTimeCode } from '../../src/wire/membership/time-code';
import type { PimMessage } from '../../src/wire/pim/messages';
import { encodeGsh } from '../../src/wire/pim/pfm';
import { encodeUdp } from '../../src/wire/udp';
import { MAC } from './support';

const uint = (bits: number, min = 0) => fc.integer({ min, max: 2 ** bits - 1 });
const few = <T>(item: fc.Arbitrary<T>, minLength = 0) =>
  fc.array(item, { minLength, maxLength: 3 });
const maybe = <T>(item: fc.Arbitrary<T>) => fc.option(item, { nil: undefined });
const is = <const T>(...values: T[]) => fc.constantFrom(...values);
const flag = fc.boolean();
const data = fc.uint8Array({ maxLength: 20 });

function addressStarting(first: number, family: Family) {
  const length = addressSize(family) - 1;
  const rest = fc.uint8Array({ minLength: length, maxLength: length });
  return rest.map((tail) => readAddress(Uint8Array.of(first, ...tail), 0, family));
}
const unicast = (family: Family) => addressStarting(family === 4 ? 198 : 0x20, family);
const multicast = (family: Family) => addressStarting(family === 4 ? 239 : 0xff, family);

export function pimMessages(family: Family): Record<PimMessage['type'], fc.Arbitrary<PimMessage>> {
  const address = unicast(family);
  const length = fc.nat(addressBits(family));
  const group = fc.record({
    address: multicast(family),
    length,
    bidir: is(true, undefined),
    adminScope: is(true, undefined),
  });
  const sources = few(
    fc
      .record({ address, sparse: flag, wildcard: flag, rpt: flag })
      .filter((source) => source.rpt || !source.wildcard),
  );
  const metric = { preference: uint(32), metric: uint(32) };
  const election = { type: is('df-election'), rp: address, ...metric };
  const target = fc.record({ address, ...metric });
  const rps = few(fc.record({ address, holdtime: uint(16), priority: uint(8) }));
  const gsh = fc.record({ group, holdtime: uint(16), sources: few(address) }).map(encodeGsh);
  return {
    hello: fc.record({
      type: is('hello'),
      holdtime: maybe(uint(16)),
      lanPruneDelay: maybe(
        fc.record({
          trackingSupport: flag,
          propagationDelay: uint(15),
          overrideInterval: uint(16),
        }),
      ),
      drPriority: maybe(uint(32)),
      generationId: maybe(uint(32)),
      addressList: maybe(few(address, 1)),
      options: few(fc.record({ type: is(35, 999, 65004, 65100), value: data })),
    }),
    register: fc.tuple(address, multicast(family), flag, data).map(([source, to, border, body]) => {
      const udp = encodeUdp({ sourcePort: 9, destinationPort: 9, payload: body }, source, to);
      const packet = encodeIp({ source, destination: to, protocol: 17, ttl: 9, payload: udp });
      const nullRegister = false;
      return { type: 'register', border, nullRegister, innerSource: source, group: to, packet };
    }),
    'register-stop': fc.record({ type: is('register-stop'), group, source: address }),
    'join-prune': fc.record({
      type: is('join-prune'),
      upstreamNeighbor: address,
      holdtime: uint(16),
      groups: few(fc.record({ group, joins: sources, prunes: sources })),
    }),
    assert: fc.record({
      type: is('assert'),
      group,
      source: address,
      rpt: flag,
      preference: uint(31),
      metric: uint(32),
    }),
    bootstrap: fc.record({
      type: is('bootstrap'),
      noForward: flag,
      fragmentTag: uint(16),
      hashMaskLength: length,
      priority: uint(8),
      bsr: address,
      groups: few(fc.record({ group, rpCount: uint(8, 3), rps })),
    }),
    'candidate-rp': fc.record({
      type: is('candidate-rp'),
      priority: uint(8),
      holdtime: uint(16),
      rp: address,
      groups: few(group),
    }),
    'df-election': fc.oneof(
      fc.record({ ...election, subtype: is('offer', 'winner') }),
      fc.record({ ...election, subtype: is('pass'), target }),
      fc.record({ ...election, subtype: is('backoff'), target, interval: uint(16) }),
    ),
    'ecmp-redirect': fc.record({
      type: is('ecmp-redirect'),
      group,
      source: address,
      neighbor: address,
      routerId: uint(32),
      localId: uint(32),
      preference: uint(8),
      metric: fc.bigUintN(64),
    }),
    pfm: fc.record({
      type: is('pfm'),
      noForward: flag,
      originator: address,
      tlvs: few(fc.oneof(gsh, fc.record({ transitive: flag, type: uint(15, 2), value: data })), 1),
    }),
    raw: fc.record({ type: is('raw'), code: is(6, 9, 13, 15), flags: uint(8), body: data }),
  };
}

export function membershipMessages(family: Family): fc.Arbitrary<MembershipMessage> {
  const group = multicast(family);
  const sources = few(unicast(family));
  const [bits, unit] = family === 4 ? ([8, 100] as const) : ([16, 1] as const);
  const type = is('query');
  const older = { suppress: is(false), robustness: is(0), queryIntervalMs: is(0), sources: is([]) };
  const records = few(fc.record({ type: is(...RECORD_TYPES), group, sources }));
  const both: fc.Arbitrary<MembershipMessage>[] = [
    fc.record({
      type,
      version: is(3),
      group,
      maxResponseMs: uint(bits).map((code) => decodeTimeCode(code, bits) * unit),
      suppress: flag,
      robustness: uint(3),
      queryIntervalMs: uint(8).map((code) => decodeTimeCode(code, 8) * 1000),
      sources,
    }),
    fc.record({
      type,
      version: is(2),
      group: fc.oneof(group, is(family === 4 ? '0.0.0.0' : '::')),
      maxResponseMs: uint(bits, 1).map((time) => time * unit),
      ...older,
    }),
    fc.record({ type: is('report'), version: is(3), records }),
    fc.record({ type: is('report'), version: is(2), group }),
    fc.record({ type: is('leave'), version: is(2), group }),
  ];
  if (family === 6) return fc.oneof(...both);
  return fc.oneof(
    ...both,
    fc.record({ type: is('report'), version: is(1), group }),
    fc.record({ type, version: is(1), group: is('0.0.0.0'), maxResponseMs: is(10_000), ...older }),
  );
}

export const bfdPackets: fc.Arbitrary<BfdControl> = fc
  .record({
    diagnostic: uint(5),
    state: is('admin-down', 'down', 'init', 'up'),
    poll: flag,
    final: flag,
    controlPlaneIndependent: flag,
    demand: flag,
    multipoint: flag,
    detectMult: uint(8, 1),
    myDiscriminator: uint(32, 1),
    yourDiscriminator: uint(32, 1),
    desiredMinTx: uint(32),
    requiredMinRx: uint(32),
    requiredMinEchoRx: uint(32),
    authentication: is(undefined, Uint8Array.of(1, 4, 7, 0x61)),
  })
  .filter((packet) => !packet.multipoint || packet.state !== 'init')
  .map((packet) => (packet.multipoint ? { ...packet, yourDiscriminator: 0 } : packet));

export function icmpMessages(family: Family): fc.Arbitrary<IcmpMessage> {
  const target = unicast(family);
  const mac = is(MAC, undefined);
  const packet = pimMessages(family).register.map((register: any) => register.packet);
  const both: fc.Arbitrary<IcmpMessage>[] = [
    fc.record({ type: is('echo-request', 'echo-reply'), id: uint(16), sequence: uint(16), data }),
    fc.record({ type: is('too-big'), mtu: uint(16), packet }),
  ];
  if (family === 4) return fc.oneof(...both);
  const flags = { router: flag, solicited: flag, override: flag };
  return fc.oneof(
    ...both,
    fc.record({ type: is('neighbor-solicitation'), target, mac }),
    fc.record({ type: is('neighbor-advertisement'), target, mac, ...flags }),
  );
}
