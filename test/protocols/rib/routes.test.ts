import fc from 'fast-check';
import { parseRouterConfig } from '../../../src/config/router';
import { addressFromBigInt } from '../../../src/core/address';
import { contains, formatPrefix, parsePrefix, prefixOf } from '../../../src/core/prefix';
import { linkLocalFrom } from '../../../src/protocols/rib/links';
import { PrefixMap } from '../../../src/protocols/rib/prefix-map';
import { FILE, route, stack } from './stack';

const via = (found?: { nextHops: readonly { interfaceId: number; gateway?: string }[] }) =>
  found?.nextHops.map((hop) => hop.gateway ?? hop.interfaceId);

describe('links', () => {
  const vlans = (order: number[]) =>
    Object.fromEntries(
      order.map((n) => [`v${n}`, { port: n % 5, vlan: 100 + n, address: `198.19.${n}.1/24` }]),
    );
  const ids = (interfaces: object) =>
    new Map(stack({ interfaces }).rib.links.all.map((link) => [link.name, link.id]));
  const all = Array.from({ length: 200 }, (_, n) => n);

  test('200 interfaces get distinct ids that depend on neither order nor company', () => {
    const first = ids(vlans(all));
    expect(new Set(first.values()).size).toBe(200);
    expect(ids(vlans(all.toReversed()))).toEqual(first);
    for (const [name, id] of ids(vlans([7, 150]))) expect(id).toBe(first.get(name));
  });

  test('an id in use is kept when a new interface would clash with it', () => {
    const old = { port: 1, vlan: 3583, address: '198.18.1.1/24' };
    const { rib } = stack({ interfaces: { old } });
    const { id } = rib.links.byName('old')!;
    const added = { port: 0, vlan: 2213, address: '198.18.2.1/24' };
    rib.configure(parseRouterConfig({ ...FILE, interfaces: { old, added } }));
    expect(rib.links.byName('old')!.id).toBe(id);
    expect(rib.links.byName('added')!.id).toBe(id + 1);
  });

  describe('ids that are found in the switch', () => {
    const MAC = '02:00:00:00:00:99';
    const plain = (port: number, more = {}) => ({ port, address: `198.19.${port}.1/24`, ...more });
    function inherit(interfaces: object, found: (macs: any) => object[]) {
      const { rib } = stack({ interfaces });
      const each = (key: 'mac' | 'id') =>
        Object.fromEntries(rib.links.all.map((link) => [link.name, link[key]]));
      const rows: any = found(each('mac'));
      rib.inherit({ interfaces: rows, nextHopOf: () => undefined, flows: () => [] });
      return { rib, ids: () => each('id') };
    }

    test('follow the MAC if the file has moved an interface, and the port if it has renamed one', () => {
      const { rib, ids } = inherit({ a: plain(1), b: plain(2), c: plain(3) }, ({ a, b }) => [
        { id: 7, port: 2, mac: a },
        { id: 8, port: 1, mac: b },
        { id: 9, port: 3, mac: MAC },
      ]);
      expect(ids()).toEqual({ a: 7, b: 8, c: 9 });
      expect(via(rib.routes.unicastRoute('198.19.2.5'))).toEqual([8]);
    });

    test('follow the port where interfaces share a MAC', () => {
      const { ids } = inherit({ a: plain(1, { mac: MAC }), b: plain(2, { mac: MAC }) }, () => [
        { id: 1, port: 2, mac: MAC },
        { id: 2, port: 1, mac: MAC },
      ]);
      expect(ids()).toEqual({ a: 2, b: 1 });
    });

    test('are given to no other interface, then or at a reload', () => {
      const { rib, ids } = inherit({ a: plain(1) }, () => [
        { id: 1, port: 20, mac: MAC },
        { id: 5, port: 21, mac: MAC },
      ]);
      const interfaces = { a: plain(1), b: plain(5), c: plain(20) };
      rib.configure(parseRouterConfig({ ...FILE, interfaces }));
      expect(ids()).toEqual({ a: 2, b: 6, c: 1 });
    });
  });

  test('default MACs are repeatable, local, and differ by router and interface', () => {
    const macs = (name: string) => stack({ name }).rib.links.all.map((link) => link.mac);
    expect(macs('a')).toEqual(macs('a'));
    expect(new Set([...macs('a'), ...macs('b')]).size).toBe(4);
    expect(macs('a')[0]).toMatch(/^02(:[\da-f]{2}){5}$/);
  });

  test("the link-local address follows RFC 2464's example", () => {
    expect(linkLocalFrom('34:56:78:9a:bc:de').address).toBe('fe80::3656:78ff:fe9a:bcde');
  });

  test('a reload restarts only the family that changed', () => {
    const { rib, calls } = stack();
    calls.length = 0;
    const red = { port: 1, address: ['198.18.7.1/24', '2001:db8:1::1/64', 'fe80::1/64'] };
    rib.configure(parseRouterConfig({ ...FILE, interfaces: { ...FILE.interfaces, red } }));
    expect(calls).toEqual(['down red/4', 'up red/4']);
  });
});

describe('routes', () => {
  test('own addresses, connected subnets and the router address', () => {
    const { routes } = stack().rib;
    expect(via(routes.rpfRoute('198.18.2.77'))).toEqual([2]);
    expect(routes.rpfRoute('198.18.255.3')).toMatchObject({ feed: 'local', nextHops: [] });
    expect(routes.rpfRoute('192.0.2.1')).toBeUndefined();
    expect(routes.isLocal('2001:db8:1::1')).toBe(true);
    expect(routes.isLocal('fe80::1')).toBe(false);
    expect(routes.routerAddress(6)).toBe('2001:db8:ff::3');
    expect(stack({ loopback: [] }).rib.routes.routerAddress(6)).toBe('2001:db8:1::1');
  });

  test('length beats preference, which beats metric', () => {
    const { routes } = stack({
      routes: [{ prefix: '192.0.2.0/24', via: '198.18.1.2', metric: 99 }],
    }).rib;
    routes.replace('igp', [
      route('192.0.2.0/24', ['198.18.2.2']),
      route('192.0.2.128/25', ['198.18.2.3']),
    ]);
    expect(routes.rpfRoute('192.0.2.1')).toMatchObject({ preference: 1, metric: 99 });
    expect(via(routes.rpfRoute('192.0.2.129'))).toEqual(['198.18.2.3']);
  });

  test('paths on a link without carrier drop out, and the next best route takes over', () => {
    const { rib, notices } = stack({
      routes: [
        { prefix: '0.0.0.0/0', via: ['198.18.2.2', '198.18.1.2'] },
        { prefix: '192.0.2.0/24', via: '198.18.1.2' },
        { prefix: '198.19.0.0/16', via: '198.18.1.2' },
        { prefix: '198.19.0.0/16', via: '198.18.2.9', preference: 200 },
        { prefix: '198.18.9.0/24', via: '198.18.2.2' },
      ],
    });
    const paths = () =>
      ['1.1.1.1', '192.0.2.1', '198.19.0.1'].map((a) => via(rib.routes.rpfRoute(a)));
    const before = [['198.18.1.2', '198.18.2.2'], ['198.18.1.2'], ['198.18.1.2']];
    expect(paths()).toEqual(before);
    rib.setCarrier(rib.links.byName('red')!, false);
    expect(paths()).toEqual([['198.18.2.2'], ['198.18.2.2'], ['198.18.2.9']]);
    expect(notices.sort()).toEqual([
      '0.0.0.0/0',
      '192.0.2.0/24',
      '198.18.1.0/24',
      '198.19.0.0/16',
      '2001:db8:1::/64',
    ]);
    rib.setCarrier(rib.links.byName('red')!, true);
    expect(paths()).toEqual(before);
  });

  test('only a change of the best route is told', () => {
    const { rib, notices } = stack();
    const table = [
      route('192.0.2.0/24', ['198.18.1.2', '198.18.2.2']),
      route('2001:db8:9::/48', ['fe80::1%blue']),
    ];
    rib.routes.replace('igp', table);
    expect(rib.routes.rpfRoute('2001:db8:9::1')!.nextHops).toEqual([
      { interfaceId: 2, gateway: 'fe80::1' },
    ]);
    notices.length = 0;
    rib.routes.replace('igp', [route('192.0.2.0/24', ['198.18.2.2', '198.18.1.2']), table[1]!]);
    rib.routes.replace('worse', [route('192.0.2.0/24', ['198.18.1.7'], 200)]);
    rib.configure(parseRouterConfig(FILE));
    expect(notices).toEqual([]);
    rib.routes.update('igp', [{ prefix: table[0]!.prefix, offers: [] }]);
    expect(notices).toEqual(['192.0.2.0/24']);
    expect(via(rib.routes.rpfRoute('192.0.2.1'))).toEqual(['198.18.1.7']);
  });

  test('multicast routes override unicast ones for RPF only, and hide no neighbour', () => {
    const { routes } = stack({
      routes: [{ prefix: '192.0.2.0/24', via: '198.18.1.2' }],
      'multicast-routes': [{ prefix: '0.0.0.0/0', via: '198.18.2.2' }],
    }).rib;
    expect(via(routes.rpfRoute('192.0.2.1'))).toEqual(['198.18.2.2']);
    expect(via(routes.unicastRoute('192.0.2.1'))).toEqual(['198.18.1.2']);
    expect(via(routes.rpfRoute('198.18.1.50'))).toEqual([1]);
    expect(via(routes.rpfRoute('198.18.255.3'))).toEqual([]);
  });

  test('a large change is told as one covering prefix, and the limit refuses the excess', () => {
    const { rib, notices, env } = stack({ limits: { 'unicast-routes': 5000 } });
    const hosts = Array.from({ length: 5010 }, (_, n) => `198.19.${n >> 8}.${n & 255}/32`);
    rib.routes.replace(
      'bgp',
      hosts.map((prefix) => route(prefix, ['198.18.1.2'])),
    );
    expect(notices.splice(0)).toEqual(['198.19.0.0/19']);
    expect(env.drops).toEqual({ 'route/limit': 10 });
    rib.setCarrier(rib.links.byName('red')!, false);
    expect(notices).toEqual(['0.0.0.0/0', '::/0']);
    expect(rib.routes.rpfRoute('198.19.0.1')).toBeUndefined();
  });
});

test.each([4, 6] as const)('longest match agrees with a plain search in IPv%d', (family) => {
  const bits = family === 4 ? 32 : 128;
  // Few distinct bits, so that prefixes nest.
  const address = fc.array(fc.nat(bits - 1), { maxLength: 3 }).map((set) =>
    addressFromBigInt(
      set.reduce((sum, bit) => sum | (1n << BigInt(bit)), 0n),
      family,
    ),
  );
  const prefix = fc.tuple(address, fc.nat(bits)).map(([a, length]) => prefixOf(a, length));
  fc.assert(
    fc.property(fc.array(prefix, { maxLength: 30 }), address, (prefixes, target) => {
      const map = new PrefixMap<string>();
      for (const p of prefixes) map.set(p, formatPrefix(p));
      const [best] = prefixes
        .filter((p) => contains(p, target))
        .sort((a, b) => b.length - a.length);
      expect(map.longest(target)).toEqual(best && [best, formatPrefix(best)]);
      for (const [p, text] of map) expect(p).toEqual(parsePrefix(text));
      expect(map.size).toBe(new Set(prefixes.map(formatPrefix)).size);
    }),
    { seed: 1, numRuns: 200 },
  );
});
