import { decodeArp, encodeArp } from '../../src/wire/arp';
import { decodeBfd, encodeBfd } from '../../src/wire/bfd';
import { checksum } from '../../src/wire/checksum';
import { decodeFrame, multicastMac } from '../../src/wire/ethernet';
import { fragmentIp, joinFragments } from '../../src/wire/fragment';
import { decodeIcmp, icmpDatagram } from '../../src/wire/icmp';
import { decodeIp, encodeIp, sealIpv4, withTtl } from '../../src/wire/ip';
import { decodeMembership, membershipDatagram } from '../../src/wire/membership/codec';
import { decodeTimeCode, encodeTimeCode } from '../../src/wire/membership/time-code';
import { solicitedNodeGroup } from '../../src/wire/nd';
import { decodePim } from '../../src/wire/pim/codec';
import { decodeUdp } from '../../src/wire/udp';
import { SENDER, bytes, frameOf, hex, reasonOf, received, sealed } from './support';
import { VECTOR } from './vectors';

const ipv4 = (start: string, rest = '') =>
  sealIpv4(bytes(`${start} 01670000 c0000201 e000000d ${rest}`));
const ipv6 = (next: string, rest: string) => {
  const length = bytes(rest).length.toString(16).padStart(4, '0');
  return bytes(`60000000 ${length} ${next} 01 ${'20'.repeat(32)} ${rest}`);
};

test('the checksum of RFC 1071 §3', () => expect(checksum(bytes('0001f203f4f5f6f7'))).toBe(0x220d));

describe('Ethernet', () => {
  test('a short frame is padded, and IP cuts the padding off', () => {
    const frame = frameOf(sealed('20000000'), 100);
    const { vlan, payload } = decodeFrame(frame);
    expect([frame.length, vlan, hex(decodeIp(payload).payload)]).toEqual([60, 100, '2000dfff']);
  });

  test('multicast addresses', () => {
    expect(multicastMac('239.129.2.3')).toBe('01:00:5e:01:02:03');
    expect(multicastMac('ff02::1:ff0e:8c6c')).toBe('33:33:ff:0e:8c:6c');
    expect(solicitedNodeGroup('4037::1:800:200e:8c6c')).toBe('ff02::1:ff0e:8c6c');
  });

  test('ARP', () => {
    const request = '0001080006040001020000000001c0000201000000000000c0000202';
    const arp = decodeArp(bytes(request));
    expect(arp).toMatchObject({
      operation: 'request',
      senderMac: '02:00:00:00:00:01',
      targetAddress: '192.0.2.2',
    });
    expect(hex(encodeArp(arp))).toBe(request);
    expect(reasonOf(() => decodeArp(bytes(request.replace('0604', '0610'))))).toBe('bad-family');
  });
});

describe('IP', () => {
  test.each([
    ['bad-version', 'version 5', bytes('50')],
    ['bad-length', 'a header of 16 bytes', ipv4('44000014 00000000')],
    ['truncated', 'a length past the end', ipv4('45000015 00000000')],
    ['bad-checksum', 'a changed header', ipv4('45000014 00000000').fill(9, 8, 9)],
    ['bad-option', 'an option of length 0', ipv4('46000018 00000000', '94000000')],
    ['bad-fragment', 'a fragment past 65535', ipv4('4500001c 00001fff', '00'.repeat(8))],
    ['bad-fragment', 'a ragged fragment', ipv4('45000015 00002000', '00')],
    ['truncated', 'an extension header past the end', ipv6('00', '6701 000000000000')],
    ['bad-option', 'a late Hop-by-Hop header', ipv6('3c', '0000 000000000000 6700 000000000000')],
    ['bad-option', 'an option that must be understood', ipv6('00', '6700 c204 00000000')],
  ])('%s: %s', (reason, _, packet) => expect(reasonOf(() => decodeIp(packet))).toBe(reason));

  test('Router Alert is found among other options and headers', () => {
    expect(decodeIp(ipv4('4700001c 00000000', '01 94040000 000000')).routerAlert).toBe(true);
    const packet = decodeIp(ipv6('00', '3c00 00 05020000 00  3a00 010400000000  ab'));
    expect([packet.routerAlert, packet.protocol, hex(packet.payload)]).toEqual([true, 58, 'ab']);
  });

  test('an atomic fragment is a whole packet, and any other is not read', () => {
    expect(decodeIp(ipv6('2c', '6700 0000 00000001 ab')).fragment).toBeUndefined();
    expect(reasonOf(() => decodePim(decodeIp(ipv6('2c', '6700 0008 00000001 ab'))))).toBe(
      'fragment',
    );
  });

  test.each([4, 6] as const)('withTtl keeps an IPv%i packet valid', (family) =>
    expect(decodeIp(withTtl(encodeIp(sealed('20000000', 103, family)), 7)).ttl).toBe(7),
  );

  test('a fragment splits again, and only copied options repeat', () => {
    const middle = ipv4('4700003c 00072002', `07030401 94040000 ${'ab'.repeat(32)}`);
    const parts = fragmentIp(middle, 44).map(decodeIp);
    expect(parts.map((part) => [part.bytes.length, part.routerAlert, part.fragment])).toEqual([
      [44, true, { id: 7, offset: 16, more: true }],
      [40, true, { id: 7, offset: 32, more: true }],
    ]);
  });

  test('fragments that add up to over 65535 bytes are refused', () => {
    const first = decodeIp(ipv4('4500001c 00002000', '00'.repeat(8)));
    expect(reasonOf(() => joinFragments(first, [new Uint8Array(65520)]))).toBe('bad-fragment');
  });

  test.each([
    [4, undefined, 576],
    [6, 'bad-checksum', 1280],
  ] as const)(
    'IPv%i: UDP with no checksum, and the size of an ICMP error',
    (family, reason, size) => {
      const ends = { source: SENDER[family], destination: SENDER[family] };
      const udp = received({
        ...ends,
        protocol: 17,
        ttl: 1,
        payload: bytes('0001 0002 0008 0000'),
      });
      expect(reasonOf(() => decodeUdp(udp))).toBe(reason);
      const error = { type: 'too-big', mtu: 1400, packet: new Uint8Array(1500) } as const;
      expect(encodeIp(icmpDatagram(error, ends.source, ends.destination))).toHaveLength(size);
    },
  );
});

test.each([
  ['a Hop Limit below 255', `87000000 00000000 ${'20'.repeat(16)}`, 254],
  ['a multicast target', `87000000 00000000 ${'ff'.repeat(16)}`, 255],
  ['an option of length 0', `87000000 00000000 ${'20'.repeat(16)} 0100000000000000`, 255],
  ['a solicited advertisement to a group', `88000000 40000000 ${'20'.repeat(16)}`, 255],
])('Neighbor Discovery refuses %s', (_, message, ttl) =>
  expect(reasonOf(() => decodeIcmp(received(sealed(message, 58, 6, ttl))))).toBe('bad-nd'),
);

describe('IGMP and MLD', () => {
  const igmp = (message: string) => decodeMembership(received(sealed(message, 2)));

  test.each([
    ['truncated', 'a Query of 10 bytes', '11640000 00000000 0000'],
    ['bad-group', 'a General Query with sources', '11640000 00000000 027d0001 c0000209'],
    ['bad-group', 'a Report for a unicast address', '16000000 c0000209'],
    ['truncated', 'a false record count', '22000000 0000ffff'],
    ['unknown-type', 'DVMRP', '13000000 00000000'],
  ])('%s: %s', (reason, _, message) => expect(reasonOf(() => igmp(message))).toBe(reason));

  test('unknown records, auxiliary data and trailing bytes are passed over', () =>
    expect(
      igmp('22000000 00000002 09010000 ef010101 aaaaaaaa 05000001 e8010101 c0000209 bb'),
    ).toEqual({
      type: 'report',
      version: 3,
      records: [{ type: 'allow', group: '232.1.1.1', sources: ['192.0.2.9'] }],
    }));

  test.each([
    [8, 31_744],
    [16, 8_387_584],
  ] as const)('%i-bit time codes round down, up to %i', (bits, most) => {
    const wrong = [];
    for (let code = 1; code < 2 ** bits; code++) {
      const time = decodeTimeCode(code, bits);
      if (encodeTimeCode(time, bits) !== code || encodeTimeCode(time - 1, bits) !== code - 1)
        wrong.push(code);
    }
    expect(wrong).toEqual([]);
    expect(decodeTimeCode(encodeTimeCode(1e12, bits), bits)).toBe(most);
  });

  test('each message goes to its own address', () => {
    const to = (message: any, family: 4 | 6) =>
      membershipDatagram(message, SENDER[family]).destination;
    expect(to(igmp('11640000 00000000'), 4)).toBe('224.0.0.1');
    expect(to(igmp('11640000 ef010101'), 4)).toBe('239.1.1.1');
    expect(to({ type: 'leave', version: 2, group: 'ff3e::1' }, 6)).toBe('ff02::2');
    expect(to({ type: 'report', version: 3, records: [] }, 6)).toBe('ff02::16');
  });
});

describe('BFD', () => {
  const head = decodeBfd(bytes(VECTOR.bfd));

  test('a multipoint head that is Up', () => {
    expect(head).toMatchObject({ state: 'up', multipoint: true, demand: true, poll: false });
    expect(head).toMatchObject({ myDiscriminator: 42, detectMult: 3, desiredMinTx: 100_000 });
    expect(hex(encodeBfd(head))).toBe(VECTOR.bfd);
  });

  test.each([
    { detectMult: 0 },
    { myDiscriminator: 0 },
    { yourDiscriminator: 1 },
    { state: 'init' as const },
    { multipoint: false },
  ])('is refused with %j', (change) =>
    expect(reasonOf(() => decodeBfd(encodeBfd({ ...head, ...change })))).toBe('bad-bfd'),
  );

  test.each([
    ['bad-version', '40c30318'],
    ['bad-length', '20c70318'],
    ['truncated', '20c30319'],
  ])('%s', (reason, start) =>
    expect(reasonOf(() => decodeBfd(bytes(start + VECTOR.bfd.slice(8))))).toBe(reason),
  );
});
