import fc from 'fast-check';
import { encodeArp } from '../../src/wire/arp';
import { fragmentIp } from '../../src/wire/fragment';
import { icmpDatagram } from '../../src/wire/icmp';
import { type IpOptions, decodeIp, encodeIp } from '../../src/wire/ip';
import { decodePim } from '../../src/wire/pim/codec';
import type { Register } from '../../src/wire/pim/messages';
import { PEER_MAC, stack } from '../protocols/rib/stack';

const ENDS = {
  4: { source: '198.18.1.9', group: '239.1.1.1', from: '198.18.255.3', rp: '198.18.2.9' },
  6: { source: '2001:db8:1::9', group: 'ff1e::1', from: '2001:db8:ff::3', rp: '2001:db8:2::9' },
};

function packetOf(
  source: string,
  destination: string,
  size: number,
  more: IpOptions & { ttl?: number; protocol?: number } = {},
) {
  const payload = Uint8Array.from({ length: size - (source.includes(':') ? 40 : 20) }, (_, i) => i);
  return encodeIp({ source, destination, protocol: 17, ttl: 16, ...more, payload }, more);
}

function firstHop(family: 4 | 6, mtu = 1500) {
  const s = stack({
    interfaces: {
      red: { port: 1, address: ['198.18.1.1/24', '2001:db8:1::1/64'] },
      blue: { port: 2, address: ['198.18.2.1/24', '2001:db8:2::1/64'], mtu },
    },
  });
  const ends = ENDS[family];
  s.meet('red', ends.source);
  s.meet('blue', ends.rp);
  const data = (size: number, more = {}) => packetOf(ends.source, ends.group, size, more);
  const register = (size: number, more = {}) => s.slowPath.register(ends, data(size, more));
  return { ...s, ...ends, data, register };
}

const inner = (packet: Parameters<typeof decodePim>[0]) =>
  decodeIp((decodePim(packet) as Register).packet);

describe('the Register tunnel (RFC 7761 §4.4.1)', () => {
  test.each([
    [4, 1472],
    [6, 1452],
  ] as const)('IPv%d: %d bytes just fit, with the TTL lowered and ECN copied', (family, size) => {
    const s = firstHop(family);
    s.register(size, { trafficClass: 0xb9 });
    const sent = s.packets();
    expect(sent).toMatchObject([
      { source: s.from, destination: s.rp, ttl: 64, trafficClass: 0xb9 },
    ]);
    expect(sent[0]!.bytes).toHaveLength(1500);
    expect(inner(sent[0]!)).toMatchObject({ ttl: 15, source: s.source, destination: s.group });
  });

  test('IPv4 is fragmented before it is encapsulated', () => {
    const s = firstHop(4);
    s.register(1473);
    const sent = s.packets();
    expect(sent.map((packet) => packet.fragment)).toEqual([undefined, undefined]);
    expect(sent.map((packet) => inner(packet).fragment?.offset)).toEqual([0, 1448]);
  });

  test("with Don't Fragment it stays whole, inside a fragmented Register", () => {
    const s = firstHop(4);
    s.register(1500, { dontFragment: true });
    const rp = stack({ loopback: s.rp });
    for (const { bytes } of s.packets()) rp.ip('red', bytes);
    expect(rp.pim.map(inner)).toMatchObject([{ dontFragment: true, fragment: undefined }]);
    expect(inner(rp.pim[0]!).bytes).toHaveLength(1500);
  });

  test('IPv6 gets Packet Too Big, at a limited rate', () => {
    const s = firstHop(6);
    for (let n = 0; n < 150; n++) s.register(1453);
    const sent = s.icmps();
    expect(sent).toHaveLength(100);
    expect(sent[0]).toMatchObject({
      type: 'too-big',
      mtu: 1452,
      source: '2001:db8:1::1',
      destination: s.source,
    });
  });

  test('a tunnel below 1280 bytes reports 1280, and fragments its Registers', () => {
    const s = firstHop(6, 1300);
    s.register(1281);
    expect(s.icmps()).toMatchObject([{ mtu: 1280 }]);
    s.register(1280);
    expect(s.packets().map((packet) => packet.fragment?.more)).toEqual([true, false]);
  });

  test('Packet Too Big from along the path lowers the MTU for ten minutes', () => {
    const s = firstHop(6);
    s.icmp('blue', { type: 'too-big', mtu: 1290, packet: s.data(100) }, s.rp, s.from);
    expect(s.env.drops).toEqual({ 'icmp/not-our-packet': 1 });
    s.register(1400);
    s.icmp('blue', { type: 'too-big', mtu: 1400, packet: s.packets()[0]!.bytes }, s.rp, s.from);
    s.register(1400);
    expect(s.icmps()).toMatchObject([{ type: 'too-big', mtu: 1352 }]);
    s.env.clock.advance(600_000);
    expect(s.rib.egress(s.rp)!.mtu).toBe(1500);
  });

  test.each([4, 6] as const)('IPv%d: at most 256 path MTUs are kept', (family) => {
    const s = firstHop(family);
    const nth = (n: number) =>
      family === 4 ? `198.19.${n >> 8}.${n & 255}` : `2001:db8:9::1:${n.toString(16)}`;
    const report = (n: number, mtu: number) => {
      const packet = packetOf(s.from, nth(n), 100, { protocol: 103 });
      s.icmp('blue', { type: 'too-big', mtu, packet }, s.rp, s.from);
      return s.rib.pathMtus.get(nth(n));
    };
    for (let n = 0; n < 256; n++) expect(report(n, 1400)).toBe(1400);
    expect(report(256, 1400)).toBe(Infinity);
    expect(report(0, 1300)).toBe(1300);
    expect(s.env.drops).toEqual({ 'icmp/limit': 1 });
    s.env.clock.advance(600_000);
    expect(report(256, 1400)).toBe(1400);
  });

  test('a TTL of 1 goes no further', () => {
    const s = firstHop(4);
    s.register(100, { ttl: 1 });
    expect([s.packets(), s.env.drops]).toEqual([[], { 'ip/ttl-expired': 1 }]);
  });
});

describe('a packet too big for its interface', () => {
  const report = (packet: Uint8Array) => ({ iif: 1, oif: 2, mtu: 1300, packet });

  test('IPv4 multicast is fragmented', () => {
    const s = firstHop(4, 1300);
    s.slowPath.tooBig(report(s.data(1500)));
    const common = { link: 'blue', ttl: 15, mac: '01:00:5e:01:01:01' };
    expect(s.packets()).toMatchObject([common, common]);
  });

  test("with Don't Fragment, only unicast is answered (RFC 1812 §4.3.2.7)", () => {
    const s = firstHop(4, 1300);
    s.slowPath.tooBig(report(s.data(1500, { dontFragment: true })));
    expect([s.packets(), s.env.drops]).toEqual([[], { 'ip/too-big': 1 }]);
    s.slowPath.tooBig(report(packetOf(s.source, s.rp, 1500, { dontFragment: true })));
    expect(s.icmps()).toMatchObject([{ type: 'too-big', mtu: 1300, link: 'red' }]);
  });

  test('IPv6 multicast is answered (RFC 4443 §2.4)', () => {
    const s = firstHop(6, 1300);
    s.slowPath.tooBig(report(s.data(1500)));
    expect(s.icmps()).toMatchObject([{ type: 'too-big', mtu: 1300 }]);
  });
});

test.each([
  [4, '192.0.2.1', [11, 3]],
  [6, '2001:db8:9::1', [3, 1]],
] as const)(
  'IPv%d: an expired TTL and a missing route are reported, but not for an error',
  (family, nowhere, types) => {
    const s = firstHop(family);
    s.slowPath.forward(decodeIp(packetOf(s.source, s.rp, 1500, { ttl: 1 })));
    s.slowPath.forward(decodeIp(packetOf(s.source, nowhere, 100)));
    const error = { type: 'too-big', mtu: 1300, packet: s.data(100) } as const;
    s.slowPath.forward(decodeIp(encodeIp(icmpDatagram(error, s.source, nowhere))));
    const sent = s.icmps();
    expect(sent).toMatchObject(
      types.map((icmpType) => ({ icmpType, code: 0, destination: s.source })),
    );
    expect(sent[0]!.bytes).toHaveLength(family === 4 ? 576 : 1280);
  },
);

describe.each([4, 6] as const)('IPv%d reassembly', (family) => {
  const whole = packetOf(ENDS[family].source, ENDS[family].from, 4000, { protocol: 103 });
  const pieces = (id = 1, mtu = 1280) => fragmentIp(whole, mtu, id);

  test('takes fragments in any order, and ignores a repeat', () => {
    const s = stack();
    for (const index of [3, 1, 1, 0, 2]) s.ip('red', pieces()[index]!);
    expect(s.pim.map((packet) => packet.payload)).toEqual([decodeIp(whole).payload]);
    expect(s.env.clock.timerCount).toBe(0);
  });

  test('an overlap ends the packet', () => {
    const s = stack();
    for (const piece of [pieces(1, 1400)[0]!, ...pieces()]) s.ip('red', piece);
    s.env.clock.advance(15_000);
    expect([s.pim, s.env.drops]).toEqual([
      [],
      { 'reassembly/overlap': 1, 'reassembly/timeout': 1 },
    ]);
  });

  test('a flood of first fragments is bounded, and does not keep a good packet out', () => {
    const s = stack();
    for (let id = 2; id < 202; id++) s.ip('red', pieces(id)[0]!);
    expect(s.rib.reassembly.size).toBe(64);
    for (const piece of pieces()) s.ip('red', piece);
    expect(s.pim).toHaveLength(1);
  });
});

test('no damaged frame throws, and a cut one is counted by reason', () => {
  const s = stack();
  const echo = { type: 'echo-request', id: 1, sequence: 1, data: new Uint8Array(8) } as const;
  const solicitation = { type: 'neighbor-solicitation', target: 'fe80::1', mac: PEER_MAC } as const;
  const ends = { senderAddress: '198.18.1.9', targetAddress: '198.18.1.1' };
  const frames = [
    s.framed(
      'red',
      0x806,
      encodeArp({ operation: 'request', senderMac: PEER_MAC, targetMac: PEER_MAC, ...ends }),
    ),
    s.framed('red', 0x800, encodeIp(icmpDatagram(echo, '198.18.1.9', '198.18.1.1'))),
    s.framed('red', 0x86dd, encodeIp(icmpDatagram(solicitation, 'fe80::9', 'fe80::1'))),
    ...fragmentIp(packetOf('fe80::9', 'fe80::1', 200, { protocol: 103 }), 120, 1).map((piece) =>
      s.framed('red', 0x86dd, piece),
    ),
  ];
  for (const frame of frames.slice(0, 2)) s.raw('red', frame.subarray(0, 30));
  s.raw('red', new Uint8Array(5));
  expect(s.env.drops).toEqual({ 'arp/truncated': 1, 'ip/truncated': 1, 'ethernet/truncated': 1 });
  const damage = fc.array(fc.tuple(fc.nat(70), fc.nat(255)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...frames), damage, fc.nat(400), (frame, edits, length) => {
      const bytes = frame.slice(0, length);
      for (const [at, value] of edits) bytes[at] = value;
      s.raw('red', bytes);
    }),
    { seed: 1, numRuns: 5000 },
  );
});
