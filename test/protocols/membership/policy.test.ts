import { checkMembershipInterface, membershipInterfaceShape } from '../../../src/config/membership';
import { isSsm, ssmRanges } from '../../../src/config/ssm';
import { section } from '../../../src/config/values';
import { FAMILIES, familyOf } from '../../../src/core/address';
import { contains } from '../../../src/core/prefix';
import { encodeMembership, membershipDatagram } from '../../../src/wire/membership/codec';
import { GMI, addresses, lan, limits, linkSettings, routerSettings } from './harness';

describe.each(FAMILIES)('IPv%i', (family) => {
  const { G, G2, SSM, source, node, protocol } = addresses(family);
  const dropped = (reason: string, count = 1) => ({ [`${protocol}/${reason}`]: count });
  const join = { type: 'report', version: 2, group: G } as const;

  describe('checks', () => {
    const { payload } = membershipDatagram(join, node(100));
    const stranger = source(1);
    test.each<[string, string, object]>([
      ['bad-ttl', node(100), { ttl: 2 }],
      ['no-router-alert', node(100), { routerAlert: false }],
      ['source-not-on-link', stranger, {}],
      ['own-address', node(10), {}],
      ['bad-checksum', node(100), { payload: payload.map((byte, i) => (i === 3 ? ~byte : byte)) }],
      ['truncated', node(100), { payload: payload.subarray(0, 3) }],
      [
        'bad-destination',
        node(100),
        { destination: G2, payload: encodeMembership(join, node(100), G2) },
      ],
    ])('%s is counted and changes nothing', (reason, from, change) => {
      const t = lan(family, { link: { 'require-router-alert': true } });
      t.hear(join, from, change);
      expect([t.env.drops, t.changes]).toEqual([dropped(reason), []]);
    });

    test('a bad record does not cost the good one, and link-local groups are no fault', () => {
      const t = lan(family);
      const groups = [source(9), family === 4 ? '224.0.0.251' : 'ff02::fb', G];
      const records = groups.map((group) => ({
        type: 'allow' as const,
        group,
        sources: [G2, source(1)],
      }));
      t.hear({ type: 'report', version: 3, records });
      expect(t.changes).toEqual([`${source(1)},${G} include`]);
      expect(t.env.drops).toEqual({ ...dropped('bad-group'), ...dropped('bad-source') });
    });

    test('a leave for an unknown group makes no state and no query', () => {
      const t = lan(family);
      t.leave();
      t.report('block', [1]);
      t.report('to-include');
      expect([t.view(), t.specific()]).toEqual([undefined, []]);
    });
  });

  describe('source-specific groups', () => {
    const router = { 'ssm-map': [{ groups: SSM, sources: [source(1), source(2)] }] };

    test('any-source joins are refused, and leave the channels alone (RFC 4604)', () => {
      const t = lan(family);
      t.report('allow', [1], 100, SSM);
      t.report('to-exclude', [], 101, SSM);
      t.report('is-exclude', [1], 101, SSM);
      t.older(2, SSM);
      t.leave(SSM);
      expect([t.changes.length, t.specific()]).toEqual([1, []]);
      expect(t.env.drops).toEqual(dropped('ssm-needs-source', 4));
    });

    test("a mapped host joins and leaves the map's sources only", () => {
      const t = lan(family, { router });
      t.older(2, SSM);
      t.report('allow', [3, 4], 101, SSM);
      t.report('block', [4], 101, SSM);
      t.advance(2000);
      const flowing = () => [1, 2, 3, 4].filter((n) => t.forwards(n, SSM));
      expect(flowing()).toEqual([1, 2, 3]);
      t.leave(SSM);
      t.advance(2000);
      expect(flowing()).toEqual([3]);
    });

    test("a non-querier follows an older querier's query for a mapped group", () => {
      const t = lan(family, { router });
      t.older(2, SSM);
      t.query(1, { version: 2, group: SSM, maxResponseMs: 1000 });
      t.advance(2000);
      expect(t.told.size).toBe(0);
    });

    test('a group that becomes source-specific loses its any-source members', () => {
      const t = lan(family);
      t.older(2);
      t.membership.configure(routerSettings({ 'ssm-range': G }), limits());
      expect(t.told.size).toBe(0);
    });
  });

  describe('static joins', () => {
    test('they need no host, outlast hosts, and go with the interface', () => {
      const joins = [{ group: G }, { group: SSM, source: source(1) }, { group: SSM }];
      const t = lan(family, { link: { 'static-joins': joins } });
      t.report('to-exclude', [1]);
      t.report('allow', [1], 100, SSM);
      t.advance(2 * GMI);
      expect(t.changes).toEqual([`*,${G} include`, `${source(1)},${SSM} include`]);
      expect(t.view()).toMatchObject({ static: true, mode: 'exclude', expiresInMs: undefined });
      t.membership.interfaceDown(t.ip);
      expect([t.told.size, t.env.clock.timerCount]).toEqual([0, 0]);
    });

    test("adding and removing one hides and restores a host's exclusion", () => {
      const t = lan(family);
      t.report('to-exclude', [1]);
      t.configure({ 'static-joins': [{ group: G }] });
      expect(t.forwards(1)).toBe(true);
      t.configure({});
      expect([t.forwards(1), t.forwards(2)]).toEqual([false, true]);
    });
  });

  describe('guards', () => {
    test.each([
      ['group-filtered', { 'group-filter': { deny: G } }],
      ['group-filtered', { 'group-filter': { allow: G2 } }],
      ['boundary', { boundary: G }],
    ])('%s: a reload removes that group alone, and it cannot come back', (reason, link) => {
      const t = lan(family);
      t.older(2);
      t.older(2, G2);
      t.configure(link);
      t.older(2);
      expect(t.changes.slice(2)).toEqual([`*,${G} none`]);
      expect(t.env.drops).toEqual(dropped(reason));
    });

    test.each([
      ['member-groups-limit', { limits: { 'member-groups': 1 } }],
      ['member-sources-limit', { limits: { 'member-sources': 1 } }],
      ['max-groups', { link: { 'max-groups': 1 } }],
    ])('%s refuses the new, refreshes the old, and frees its room', (reason, options) => {
      const t = lan(family, options);
      t.report('allow', [1]);
      t.advance(1000);
      t.report('allow', [1], 100, G2);
      t.report('is-include', [1]);
      expect([t.view(G2), t.view()!.sources[0]!.expiresInMs]).toEqual([undefined, GMI]);
      expect(t.env.drops).toEqual(dropped(reason));
      t.advance(GMI);
      t.report('allow', [1], 100, G2);
      expect(t.forwards(1, G2)).toBe(true);
    });

    test.each([
      ['older-host', { 'older-hosts': false }],
      ['disabled', { membership: false }],
    ])('%s', (reason, link) => {
      const t = lan(family, { link });
      t.older(2);
      expect([t.env.drops, t.changes]).toEqual([dropped(reason), []]);
    });
  });

  test('a reload that changes nothing sends nothing', () => {
    const t = lan(family);
    t.configure({});
    t.membership.configure(routerSettings(), limits());
    t.advance(1000);
    expect(t.sent).toHaveLength(1);
  });

  test('clear forgets the chosen group and asks again', () => {
    const t = lan(family);
    t.older(2);
    t.older(2, G2);
    expect(t.membership.clear({ interface: 'other' })).toBe(0);
    expect(t.membership.clear({ group: G })).toBe(1);
    t.advance(0);
    expect([[...t.told.keys()], t.general().length]).toEqual([[`*,${G2}`], 2]);
  });
});

test('IGMP needs no Router Alert by default, but MLD does, and a numbered sender too', () => {
  const [v4, v6] = [lan(4), lan(6)];
  for (const t of [v4, v6])
    t.hear({ type: 'report', version: 2, group: t.G }, t.node(100), { routerAlert: false });
  v6.hear({ type: 'report', version: 2, group: v6.G }, '::');
  expect([v4.forwards(1), v6.forwards(1)]).toEqual([true, false]);
  expect(v6.env.drops).toEqual({ 'mld/no-router-alert': 1, 'mld/unspecified-source': 1 });
});

test.each([
  [{}, '232.0.0.1', true],
  [{}, '233.0.0.1', false],
  [{}, 'ff3e::1', true],
  [{}, 'ff35:0:1:2:3:4:5:6', true],
  [{}, 'ff3e:30:2001:db8::1', false],
  [{}, 'ff0e::1', false],
  [{ 'ssm-range': '239.1.0.0/16' }, '239.1.1.1', true],
  [{ 'ssm-range': '239.1.0.0/16' }, '232.1.1.1', false],
  [{ 'ssm-range': '239.1.0.0/16' }, 'ff3e::1', true],
])('with %j, %s is source-specific: %s', (plain, group, expected) => {
  const settings = routerSettings(plain);
  expect(isSsm(settings, group)).toBe(expected);
  expect(ssmRanges(settings, familyOf(group)).some((r) => contains(r, group))).toBe(expected);
});

test('settings that cannot work are refused', () => {
  expect(() =>
    linkSettings({ 'static-joins': [{ group: 'ff3e::1', source: '192.0.2.1' }] }),
  ).toThrow(/family/);
  expect(() =>
    routerSettings({ 'ssm-map': [{ groups: 'ff3e::/32', sources: '192.0.2.1' }] }),
  ).toThrow(/family/);
  const schema = section(membershipInterfaceShape).superRefine(checkMembershipInterface);
  expect(() => schema.parse({ 'query-response-interval': '125s' })).toThrow(/shorter/);
});
