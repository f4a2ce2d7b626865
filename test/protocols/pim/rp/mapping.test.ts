import { formatPrefix } from '../../../../src/core/prefix';
import { hashValue } from '../../../../src/protocols/pim/rp/hash';
import { router, settings } from './harness';

describe('the hash of RFC 7761 §4.7.2', () => {
  // Worked out with arbitrary-precision integers.
  test.each([
    ['239.1.2.3', 30, [917740049, 2080802136, 739688465]],
    ['239.1.2.4', 30, [1161692085, 177270524, 916531637]],
    ['225.9.9.9', 0, [1410713617, 426292056, 1588765201]],
  ])('%s/%i', (group, mask, values) => {
    const rps = ['10.0.0.1', '10.0.0.2', '192.0.2.1'];
    expect(rps.map((rp) => hashValue(group, mask, rp))).toEqual(values);
    const t = router(4);
    const listed = rps.map((address) => ({ address, holdtime: 150, priority: 1 }));
    t.hear(
      t.bsm(1, [t.entry('224.0.0.0/4', [], { rpCount: 3, rps: listed })], { hashMaskLength: mask }),
    );
    expect(t.rp(group)).toBe(rps[values.indexOf(Math.max(...values))]);
  });

  test('IPv6', () => {
    expect(hashValue('ff0e::1234', 126, '2001:db8::1')).toBe(1119349325);
    expect(hashValue('ff0e::1234', 126, '2001:db8::2')).toBe(134927764);
    expect(hashValue('ff0e::', 0, '3ffe:b00:c18:1::10')).toBe(
      hashValue('ff0e::', 0, '51.230.11.17'),
    );
  });

  test('a tie goes to the highest address', () => {
    const t = router(4, { config: { rp: [{ address: '10.0.0.1' }, { address: '138.0.0.1' }] } });
    expect(t.rp('239.1.1.1')).toBe('138.0.0.1');
  });
});

describe('the order of RFC 6226 §6', () => {
  const config = { rp: [{ address: '192.0.2.9', groups: '239.1.0.0/16' }] };

  test('the longest range, then learnt before static, then priority', () => {
    const t = router(4, { config });
    t.hear(t.bsm(1, [t.entry('239.0.0.0/8', [7])]));
    expect(['239.1.0.1', '239.2.0.1', '238.0.0.1', 'ff0e::1'].map(t.rp)).toEqual([
      '192.0.2.9',
      t.at(7),
      undefined,
      undefined,
    ]);
    const rps = [7, 8, 9].map((n) => ({
      address: t.at(n),
      holdtime: 150,
      priority: n === 8 ? 1 : 2,
    }));
    t.hear(t.bsm(1, [t.entry('239.1.0.0/16', [], { rpCount: 3, rps })]));
    for (let n = 0; n < 64; n += 4) expect(t.rp(`239.1.0.${n}`)).toBe(t.at(8));
    expect(t.rpSet.mappings().filter((view) => !view.preferred)).toHaveLength(3);
  });

  test('a BIDIR range beats a sparse one, has one RP, and has holes', () => {
    const bidir = { groups: '239.0.0.0/8', bidir: true };
    const rp = [
      ...config.rp,
      { address: '192.0.2.2', ...bidir },
      { address: '192.0.2.1', ...bidir },
    ];
    const t = router(4, { config: { rp } });
    t.hear(t.bsm(1, [t.entry('239.0.0.0/8', [7]), t.entry('238.0.0.0/8', [7])]));
    for (let n = 0; n < 64; n += 4) expect(t.rp(`239.2.0.${n}`)).toBe('192.0.2.2');
    expect(
      t.rpSet.bidirRanges().map(({ groups, rp }) => [formatPrefix(groups), rp?.address]),
    ).toEqual([
      ['239.1.0.0/16', undefined],
      ['239.0.0.0/8', '192.0.2.2'],
    ]);
  });
});

test('a reload reports the ranges that changed, and only those', () => {
  const kept = { address: '192.0.2.1', groups: '238.0.0.0/8' };
  const t = router(4, { config: { rp: [kept, { address: '192.0.2.1', groups: '239.0.0.0/8' }] } });
  t.configure({ rp: [kept, { address: '192.0.2.2', groups: '239.0.0.0/8' }] });
  expect([t.changes, t.rp('239.0.0.1')]).toEqual([['239.0.0.0/8'], '192.0.2.2']);
  t.configure({ rp: [kept] });
  expect([t.changes.length, t.rp('239.0.0.1')]).toEqual([2, undefined]);
});

describe('embedded RP (RFC 3956)', () => {
  const config = { rp: [{ address: '2001:db8::99' }] };

  test.each([
    ['ff7e:140:2001:db8:beef:feed:0:1234', '2001:db8:beef:feed::1'],
    ['ff75:220:2001:db8::1', '2001:db8::2'],
    ['ff7e:f20:2001:db8:dead::1', '2001:db8::f'],
    ['ff7e:330:2001:db8:beef::1', '2001:db8:beef::3'],
    ['ff7e:100:2001:db8::1', undefined],
    ['ff7e:141:2001:db8::1', undefined],
    ['ff7e:20:2001:db8::1', undefined],
    ['ff7e:110:fe80::1', undefined],
    ['ff7e:110:ff0e::1', undefined],
    ['ff7e:120:0:1::1', undefined],
    ['fffe:120:2001:db8::1', '2001:db8::99'],
  ])('%s has the RP %s', (group, rp) => expect(router(6, { config }).rp(group)).toBe(rp));

  test('it makes a hole in a BIDIR range, until it is turned off', () => {
    const rp = [{ address: '2001:db8::99', bidir: true }];
    const t = router(6, { self: 1, config: { rp } });
    expect(t.rpSet.bidirRanges()[1]).toEqual({ groups: { address: 'ff70::', length: 12 } });
    expect(t.rpSet.localAddresses()).toEqual(['2001:db8::1']);
    t.configure({ rp, 'embedded-rp': false });
    expect([t.rp('ff75:220:2001:db8::1'), t.rpSet.bidirRanges().length]).toEqual([
      '2001:db8::99',
      1,
    ]);
    expect(t.changes).toContain('ff70::/12');
  });
});

test('an Anycast-RP set applies while the shared address is ours', () => {
  const [shared, own, peer] = ['192.0.2.100', '192.0.2.1', '192.0.2.2'] as const;
  const t = router(4, { config: { rp: [{ address: shared, 'anycast-peers': [own, peer] }] } });
  expect([t.rpSet.rp('239.1.1.1')!.anycast, t.rpSet.localAddresses()]).toEqual([undefined, []]);
  t.setLocal([shared, own]);
  expect(t.rpSet.rp('239.1.1.1')!.anycast).toEqual({ self: own, peers: [peer] });
  expect(t.rpSet.localAddresses()).toEqual([shared, own]);
  expect(t.changes).toContain('224.0.0.0/4');
});

test.each([
  [{ rp: [{ address: 'fe80::1' }] }, /link-local/],
  [{ rp: [{ address: '192.0.2.1', groups: 'ff0e::/16' }] }, /family/],
  [{ rp: [{ address: '192.0.2.1', 'anycast-peers': '192.0.2.1' }] }, /own address/],
  [{ rp: [{ address: '192.0.2.1', 'anycast-peers': '192.0.2.2', bidir: true }] }, /BIDIR/],
  [{ bsr: { timeout: '60s' } }, /longer than interval/],
  [{ bsr: { 'candidate-bsr': { zones: 'ff05:1::/32' } } }, /scope/],
])('%j is refused', (plain, message) => expect(() => settings(plain)).toThrow(message));

test('a learnt RP is a local address while it is both listed and ours', () => {
  const t = router(4);
  t.hear(t.bsm(1, [t.entry(t.range(1), [50, 7]), t.entry(t.range(2), [50])]));
  t.hear(t.bsm(1, [t.entry(t.range(2), [])]));
  expect(t.rpSet.localAddresses()).toEqual([t.at(50)]);
  t.setLocal([t.at(7)]);
  expect(t.rpSet.localAddresses()).toEqual([t.at(7)]);
  t.hear(t.bsm(1, [t.entry(t.range(1), [50])]));
  expect(t.rpSet.localAddresses()).toEqual([]);
});
