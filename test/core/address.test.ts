import { SocketAddress } from 'node:net';
import fc from 'fast-check';
import * as a from '../../src/core/address';
import { contains, parsePrefix, prefixOf } from '../../src/core/prefix';

const seeded = { seed: 1, numRuns: 300 };
const words = fc.array(fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 0xfffe })), {
  minLength: 8,
  maxLength: 8,
});

test('IPv6 text is canonical, as the operating system writes it', () => {
  fc.assert(
    fc.property(words, (parts) => {
      const long = parts.map((word) => word.toString(16).toUpperCase().padStart(4, '0')).join(':');
      const expected = new SocketAddress({ address: long, family: 'ipv6' }).address;
      fc.pre(!expected.includes('.'));
      expect(a.parseAddress(long)).toBe(expected);
      expect(Buffer.from(a.addressBytes(expected)).toString('hex')).toBe(
        long.replaceAll(':', '').toLowerCase(),
      );
      expect(a.addressFromBigInt(a.addressToBigInt(expected), 6)).toBe(expected);
    }),
    seeded,
  );
});

test.each([
  '',
  '1.2.3',
  '1.2.3.256',
  '01.2.3.4',
  ':::',
  '1::2::3',
  '1:2:3:4:5:6:7',
  'g::',
  '1:2:3:4::5:6:7:8',
  'fe80::1%eth0',
])('%j is no address', (text) => expect(a.parseAddress(text)).toBeUndefined());

test('an IPv4 tail is accepted', () =>
  expect(a.parseAddress('::FFFF:192.0.2.1')).toBe('::ffff:c000:201'));

test('addresses compare as unsigned numbers', () => {
  const sorted = [
    '9.0.0.1',
    '10.0.0.2',
    '10.0.0.10',
    '198.18.0.1',
    '::1',
    '2001:db8::a',
    'fe80::1',
  ];
  expect([...sorted].reverse().sort(a.compareAddresses)).toEqual(sorted);
});

test.each([
  ['224.0.0.13', true, false],
  ['224.0.1.1', true, true],
  ['239.255.255.255', true, true],
  ['240.0.0.1', false, false],
  ['22.4.0.1', false, false],
  ['ff02::d', true, false],
  ['ff32::1', true, false],
  ['ff05::2', true, true],
  ['ff::1', false, false],
])('%s: multicast %s, routable %s', (address, multicast, routable) => {
  expect([a.isMulticast(address), a.isRoutableGroup(address)]).toEqual([multicast, routable]);
});

test('a prefix holds exactly the addresses that share its bits', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(4 as const, 6 as const),
      fc.bigUintN(128),
      fc.nat(),
      fc.nat(),
      (family, value, n, m) => {
        const bits = a.addressBits(family);
        const [length, flipped] = [n % (bits + 1), m % bits];
        const other = a.addressFromBigInt(value ^ (1n << BigInt(bits - 1 - flipped)), family);
        expect(contains(prefixOf(a.addressFromBigInt(value, family), length), other)).toBe(
          flipped >= length,
        );
      },
    ),
    seeded,
  );
  expect(parsePrefix('198.18.0.1/16')).toBeUndefined();
});
