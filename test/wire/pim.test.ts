import { decodePim, encodePim } from '../../src/wire/pim/codec';
import { decodeJoinPruneBody, encodeJoinPruneBody } from '../../src/wire/pim/join-prune';
import type { Hello, Pfm, PimMessage, Register } from '../../src/wire/pim/messages';
import { decodeGsh, encodeGsh } from '../../src/wire/pim/pfm';
import { gshHeaderSize, pfmHeaderSize } from '../../src/wire/pim/sizes';
import { bytes, hex, pimDatagram, reasonOf, received, sealed } from './support';
import { VECTOR } from './vectors';

const decode = (message: string, family: 4 | 6 = 4) =>
  decodePim(received(sealed(message, 103, family)));
const encode = (message: PimMessage) => hex(encodePim(message, '192.0.2.1', '224.0.0.13'));

const GROUP = '01000020 ef010101';
const UNICAST = '0100 c0000202';
const JOIN = `23000000 ${UNICAST} 0001 00d2`;
const INNER = '45000014 00000000 0167 0000 c0000209 ef010101';
const group = { address: '239.1.1.1', length: 32 };

describe('vectors', () => {
  test.each(['hello', 'redirect', 'pfm'] as const)('%s encodes to the same bytes', (name) =>
    expect(encode(decode(VECTOR[name]))).toBe(VECTOR[name]),
  );

  test('ECMP Redirect', () =>
    expect(decode(VECTOR.redirect)).toEqual({
      type: 'ecmp-redirect',
      group: { address: '232.1.1.1', length: 32 },
      source: '10.0.0.1',
      neighbor: '192.0.2.2',
      routerId: 0,
      localId: 0,
      preference: 1,
      metric: 100n,
    }));

  test('PFM with a Group Source Holdtime TLV', () => {
    const { originator, tlvs } = decode(VECTOR.pfm) as Pfm;
    const gsh = {
      group: { address: '239.1.2.3', length: 32 },
      holdtime: 210,
      sources: ['10.0.0.1'],
    };
    expect([originator, decodeGsh(tlvs[0]!.value, 4)]).toEqual(['192.0.2.1', gsh]);
    expect(tlvs).toEqual([encodeGsh(gsh)]);
    expect(pfmHeaderSize(4) + gshHeaderSize(4) + 6).toBe(VECTOR.pfm.length / 2);
  });

  test('DF Backoff (RFC 5015 §3.7.2)', () =>
    expect(
      decode(`2a300000 ${UNICAST} 00000001 00000002 0100c0000203 00000003 00000004 03e8`),
    ).toEqual({
      type: 'df-election',
      subtype: 'backoff',
      rp: '192.0.2.2',
      preference: 1,
      metric: 2,
      target: { address: '192.0.2.3', preference: 3, metric: 4 },
      interval: 1000,
    }));
});

test.each([
  ['truncated', 'half a header', '2000'],
  ['bad-version', 'version 3', '30000000'],
  ['truncated', 'an option past the end', '20000000 0001 0004 0069'],
  ['bad-option', 'a Holdtime of four bytes', '20000000 0001 0004 00000069'],
  ['bad-family', 'a mixed Address List', `20000000 0018 0018 ${UNICAST} 0200 ${'00'.repeat(16)}`],
  ['truncated', 'a missing group set', JOIN],
  ['truncated', 'a false source count', `${JOIN} ${GROUP} ffff ffff`],
  ['bad-family', 'an IPv6 group in IPv4', `${JOIN} 02000080 ff${'00'.repeat(15)} 00000000`],
  ['bad-encoding', 'a Join Attribute', `${JOIN} ${GROUP} 00010000 01010420 c0000209`],
  ['bad-mask', 'a source subnet', `${JOIN} ${GROUP} 00010000 01000418 c0000200`],
  ['bad-flags', 'WC without RPT', `${JOIN} ${GROUP} 00010000 01000620 c0000209`],
  ['bad-mask', 'a group mask of 33', `${JOIN} 01000021 ef010101 00000000`],
  ['bad-group', 'a unicast group', `22000000 01000020 c0000209 ${UNICAST}`],
  ['bad-mask', 'a hash mask of 33', `24000000 0001 21 00 ${UNICAST}`],
  ['bad-count', 'more RPs than in all fragments', `24000000 00011e00 ${UNICAST} ${GROUP} 00010000`],
  ['unknown-type', 'DF subtype 5', `2a500000 ${UNICAST} 00000000 00000000`],
  ['truncated', 'a PFM with no TLV', `2c000000 ${UNICAST}`],
  ['truncated', 'an empty Register', '21000000 00000000'],
  ['truncated', 'a cut inner packet', `21000000 00000000 ${INNER.replace('0014', '0015')}`],
  ['bad-family', 'IPv6 in an IPv4 Register', `21000000 00000000 60${'00'.repeat(39)}`],
  ['bad-group', 'a registered unicast packet', `21000000 00000000 ${INNER.replace('ef', '0a')}`],
  [
    'bad-checksum',
    'a wrong dummy header',
    `21000000 40000000 ${INNER.replace('67 0000', '67 0001')}`,
  ],
])('%s: %s', (reason, _, message) => expect(reasonOf(() => decode(message))).toBe(reason));

test('the IPv6 checksum covers the addresses', () => {
  const datagram = pimDatagram({ type: 'hello', options: [] }, 6);
  expect(reasonOf(() => decodePim(received({ ...datagram, source: 'fe80::2' })))).toBe(
    'bad-checksum',
  );
});

describe('Hello', () => {
  test('an Address List of the other family does not spoil it', () => {
    const hello = decode(
      `20000000 0018 0012 0200 fe80${'00'.repeat(13)}01 0001 0002 0069`,
    ) as Hello;
    expect([hello.holdtime, hello.addressList, hello.options[0]!.type]).toEqual([
      105,
      undefined,
      24,
    ]);
  });

  test('a BFD Discriminator of the wrong length ends the options', () => {
    const hello = decode('20000000 0001 0002 0069 0027 0002 0001 0013 0004 00000005') as Hello;
    expect([hello.holdtime, hello.drPriority]).toEqual([105, undefined]);
  });
});

describe('Null-Register', () => {
  const probe = (innerSource: string, to: string): Register => ({
    type: 'register',
    border: false,
    nullRegister: true,
    innerSource,
    group: to,
    packet: new Uint8Array(),
  });

  test('IPv4 carries a header of 20 bytes, whose checksum may be zero', () => {
    const message = encode(probe('192.0.2.9', '239.1.1.1'));
    expect(message).toMatch(/^21009eff4000000045..00140000000001.{6}c0000209ef010101$/);
    expect(decode(`21000000 40000000 ${INNER}`)).toMatchObject({ innerSource: '192.0.2.9' });
  });

  test('IPv6 carries a dummy PIM header, whose checksum is checked', () => {
    const datagram = pimDatagram(probe('2001:db8::9', 'ff3e::1'), 6);
    expect(datagram.payload).toHaveLength(8 + 40 + 4);
    expect(decodePim(received(datagram))).toMatchObject({ nullRegister: true, group: 'ff3e::1' });
    datagram.payload[51]! ^= 1;
    expect(reasonOf(() => decodePim(received(datagram)))).toBe('bad-checksum');
  });
});

test('a PackedAssert is not taken for an Assert', () =>
  expect(decode(`25010000 ${GROUP} ${UNICAST} 00000000 00000000`)).toMatchObject({
    type: 'raw',
    code: 5,
  }));

test('a Join/Prune body can travel under another type', () => {
  const set = { group, joins: [], prunes: [] };
  const body = { upstreamNeighbor: '192.0.2.2', holdtime: 210, groups: [set] };
  const encoded = encodeJoinPruneBody(body);
  expect(encoded).toEqual(bytes(`${UNICAST} 000100d2 ${GROUP} 00000000`));
  expect(decodeJoinPruneBody(encoded, 4)).toMatchObject(body);
});

test('a value too large for its field is refused, not wrapped', () => {
  const groups = Array(256).fill({ group, joins: [], prunes: [] });
  const join = { type: 'join-prune', upstreamNeighbor: '192.0.2.2', holdtime: 1, groups } as const;
  expect(() => encode(join)).toThrow(RangeError);
  const assert = { type: 'assert', group, source: '192.0.2.9', rpt: false, metric: 0 } as const;
  expect(() => encode({ ...assert, preference: 2 ** 31 })).toThrow(RangeError);
});
