import { moduloHash } from '../../../src/extensions/drlb/hash';
import { CAPABILITY, decodeList, listOption } from '../../../src/extensions/api/drlb-options';
import { VECTOR } from '../../wire/vectors';

const ONES6 = 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff';
const v4 = {
  groupMask: '255.255.255.255',
  sourceMask: '255.255.255.255',
  rpMask: '0.0.0.0',
  candidates: ['203.0.113.3', '203.0.113.2', '203.0.113.1'],
};
const v6 = {
  groupMask: ONES6,
  sourceMask: ONES6,
  rpMask: '::',
  candidates: ['fe80::3', 'fe80::2', 'fe80::1'],
};
const byRp4 = { ...v4, rpMask: '0.0.255.0' };
const byRp6 = { ...v6, rpMask: '::ffff:ffff:ffff:0' };

test.each([
  // RFC 8775 §5.2.1
  [byRp4, { group: '239.0.0.1', rp: '192.0.2.1' }, 2],
  [byRp4, { group: '239.0.0.1', rp: '198.51.100.2' }, 1],
  [byRp6, { group: 'ff0e::1', rp: '2001:db8::1:0:5678:1' }, 2],
  [byRp6, { group: 'ff0e::1', rp: '2001:db8::1:0:1234:2' }, 1],
  // Worked out from §5.2. Each value has its top bit set.
  [v4, { group: '239.1.2.3', rp: '192.0.2.1' }, 2],
  [v4, { source: '10.0.0.1', group: '232.1.1.1' }, 0],
  [v6, { source: '2001:db8::10', group: 'ff3e::8000:1' }, 1],
  // An RP mask is nothing to SSM, and a mask need not be contiguous: 0x0500 >> 8 is 5.
  [byRp4, { source: '10.0.0.1', group: '232.1.1.1' }, 0],
  [{ ...v4, groupMask: '0.0.5.0' }, { group: '239.1.255.3' }, 2],
  [{ ...v4, groupMask: '0.0.0.0' }, { group: '239.1.2.3' }, 0],
])('hash %#', (list, input, ordinal) => {
  expect(moduloHash(list)(input)).toBe(list.candidates[ordinal]);
});

test('hashing by RP gives no GDR to a group with no RP', () => {
  expect(moduloHash(byRp4)({ group: '239.1.1.1' })).toBeUndefined();
});

test('the options are those of the Hello vector', () => {
  const list = { ...v4, candidates: ['192.0.2.2', '192.0.2.1'] };
  const hex = [CAPABILITY, listOption(list)].map(({ type, value }) =>
    Buffer.from([0, type, 0, value.length, ...value]).toString('hex'),
  );
  expect(VECTOR.hello).toContain(hex.join(''));
  expect(decodeList(listOption(list).value, 4)).toEqual(list);
  expect(decodeList(listOption(v6).value, 6)).toEqual(v6);
});
