import { formatPrefix } from '../../src/core/prefix';
import { Fib } from '../../src/router/fib';
import { route, stack } from '../protocols/rib/stack';

function switchWith(capacity: number, file = {}) {
  const s = stack(file);
  const table = new Map<string, string | number>();
  const warnings: string[] = [];
  s.env.log = { ...s.env.log, warn: (message) => warnings.push(message) };
  const fib = new Fib(s.rib, {
    setRoute: (prefix, hop) =>
      table.set(formatPrefix(prefix), hop?.gateway ?? hop?.interfaceId ?? 'discard'),
    deleteRoute: (prefix) => table.delete(formatPrefix(prefix)),
    routeCapacity: () => capacity,
  });
  const ipv4 = () => Object.fromEntries([...table].filter(([prefix]) => !prefix.includes(':')));
  return { ...s, fib, ipv4, warnings };
}

const CONNECTED = { '198.18.1.0/24': 1, '198.18.2.0/24': 2 };
const feed = (count: number, gateways = ['198.18.1.2']) =>
  Array.from({ length: count }, (_, n) => route(`198.19.${n >> 8}.${n & 255}/32`, gateways));

test('the switch gets one path of each route, preferring a gateway that answers', () => {
  const s = switchWith(100, {
    routes: [
      { prefix: '0.0.0.0/0', via: ['198.18.1.2', '198.18.2.2'] },
      { prefix: '192.0.2.0/24', discard: true },
    ],
  });
  expect(s.ipv4()).toEqual({ ...CONNECTED, '0.0.0.0/0': '198.18.1.2', '192.0.2.0/24': 'discard' });
  s.meet('blue', '198.18.2.2');
  s.fib.gatewayChanged(2, '198.18.2.2');
  expect(s.ipv4()['0.0.0.0/0']).toBe('198.18.2.2');
});

test('a feed too large for the switch is reported once, and goes in when there is room', () => {
  const s = switchWith(10);
  s.rib.routes.replace('bgp', feed(50));
  expect(Object.keys(s.ipv4())).toHaveLength(10);
  expect(s.warnings).toEqual([expect.stringContaining('only 10 IPv4 routes')]);
  expect(s.rib.routes.rpfRoute('198.19.0.49')).toBeDefined();
  s.rib.routes.replace('bgp', feed(50).slice(45));
  s.env.clock.advance(1000);
  expect(Object.keys(s.ipv4())).toHaveLength(7);
  expect(s.fib.complete).toBe(true);
});

test('the way to an RP displaces a route from a feed, and follows changes', () => {
  const s = switchWith(10);
  s.rib.routes.replace('bgp', feed(50));
  s.rib.routes.replace('igp', [route('192.0.2.0/24', ['198.18.1.7'])]);
  s.fib.pin('192.0.2.1');
  expect(s.ipv4()).toMatchObject({ ...CONNECTED, '192.0.2.1/32': '198.18.1.7' });
  s.rib.routes.replace('igp', [route('192.0.2.0/24', ['198.18.2.7'])]);
  expect(s.ipv4()['192.0.2.1/32']).toBe('198.18.2.7');
  expect(Object.keys(s.ipv4())).toHaveLength(10);
});

test('a link under thousands of routes takes them all with it, and brings them back', () => {
  const s = switchWith(6000);
  s.rib.routes.replace('bgp', feed(5000));
  const before = s.ipv4();
  s.rib.setCarrier(s.rib.links.byName('red')!, false);
  s.env.clock.advance(0);
  expect(s.ipv4()).toEqual({ '198.18.2.0/24': 2 });
  s.rib.setCarrier(s.rib.links.byName('red')!, true);
  s.env.clock.advance(0);
  expect(s.ipv4()).toEqual(before);
});
