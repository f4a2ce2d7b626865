import { formatPrefix } from '../../src/core/prefix';
import { IgpView } from '../../src/lab/igp';
import type { LinkState } from '../../src/lab/link';
import { parseLab } from '../../src/lab/plan/plan';

const plan = parseLab(`
routers: [a, b, c, d]
all-routers: { rp: [{ address: 192.0.2.1, anycast-peers: [b, d] }] }
links:
  stub: { members: [a], subnet: [198.18.1.0/24, "2001:db8:1::/64"] }
  ab: { members: [a, b], subnet: 198.18.2.0/24 }
  ac: { members: [a, c] }
  bd: { members: [b, d] }
  cd: { members: [c, d] }
  ad: { members: [a, d], cost: 25 }`);

const view = (links: Record<string, LinkState> = {}, off: string[] = []) =>
  new IgpView(plan.topology, {
    linkState: (name) => links[name] ?? 'up',
    isPowered: (name) => !off.includes(name),
    loopbacks: (name) => plan.routers.get(name)!.config.loopback,
  });

const way = (igp: IgpView, from: string, address: string) => {
  const route = igp.route(from, address);
  return route && [route.metric, ...route.nextHops.map((hop) => hop.interface).sort()];
};

test('keeps every equal-cost path', () => {
  expect(way(view(), 'd', '198.18.1.9')).toEqual([30, 'bd', 'cd']);
  expect(view().distanceBetween('a', 'd', 4)).toBe(20);
});

test('a family crosses only the links that have it, by link-local gateways', () => {
  expect(view().route('d', '2001:db8:1::9')!.nextHops).toEqual([
    { interface: 'cd', router: 'c', gateway: 'fe80::1' },
  ]);
});

test('goes round cut links, links that are down and routers without power', () => {
  expect(way(view({ bd: 'cut' }), 'd', '198.18.1.9')).toEqual([30, 'cd']);
  expect(way(view({ ab: 'down' }, ['c']), 'd', '198.18.1.9')).toEqual([35, 'ad']);
  expect(view({}, ['a']).distance('d', '198.18.1.9')).toBe(Infinity);
});

test("a cut link's subnet stays, and that of a link that is down goes", () => {
  expect(way(view({ ab: 'cut' }), 'c', '198.18.2.1')).toEqual([20, 'ac']);
  expect(way(view({ ab: 'down' }), 'c', '198.18.2.1')).toBeUndefined();
});

test('an anycast address leads to its nearest owner', () => {
  expect(way(view(), 'a', '192.0.2.1')).toEqual([10, 'ab']);
  expect(way(view({}, ['b']), 'a', '192.0.2.1')).toEqual([20, 'ac']);
});

test('a router is given no route to what is its own', () => {
  const prefixes = view()
    .routes('a')
    .map(({ prefix }) => formatPrefix(prefix));
  expect(prefixes).toContain('198.19.0.4/32');
  expect(prefixes).not.toContain('198.19.0.1/32');
  expect(prefixes).not.toContain('198.18.1.0/24');
});
