import { parseRouterConfig } from '../../src/config/router';
import { flag } from '../../src/config/values';
import { checkLiveChange } from '../../src/router/changes';

const red = { port: 1, address: '198.18.1.1/24' };
const file = (more: object = {}) => ({ version: 1, name: 'edge', interfaces: { red }, ...more });
const blue = (more: object) => ({
  interfaces: { red, blue: { port: 2, address: '198.18.2.1/24', ...more } },
});
const via = (next: string, prefix = '0.0.0.0/0') => ({ routes: [{ prefix, via: next }] });

test('defaults are filled in, and one value stands for a list', () => {
  expect(parseRouterConfig(file({ loopback: '198.18.255.1/32', api: '[::1]:80' }))).toMatchObject({
    loopback: ['198.18.255.1'],
    api: { host: '::1', port: 80 },
    switch: { target: 'builtin' },
    interfaces: { red: { mtu: 1500, address: [{ address: '198.18.1.1' }] } },
  });
});

test.each<[object, string]>([
  [{ version: 2 }, 'version: expected 1'],
  [{ interfaces: {} }, 'interfaces: expected from 1 to 4094 interfaces'],
  [blue({ port: 1 }), 'interfaces.blue.port: port 1 is already used by interface red'],
  [blue({ port: 510 }), "interfaces.blue.port: port 510 is the switch's CPU port"],
  [
    blue({ address: '198.18.0.1/16' }),
    'interfaces.blue.address.0: 198.18.0.0/16 overlaps 198.18.1.0/24 of interface red',
  ],
  [blue({ address: '2001:db8::1/64', mtu: 1000 }), 'interfaces.blue.mtu: expected at least 1280'],
  [blue({ mac: '01:00:5e:00:00:01' }), 'interfaces.blue.mac: expected a unicast MAC'],
  [blue({ device: 'eth0', tap: 'eth0' }), 'interfaces.blue.device: device eth0 is already used'],
  [blue({ 'hello-holdtime': '10s' }), 'interfaces.blue.hello-holdtime: expected more'],
  [via('192.0.2.1'), 'routes.0.via.0: next hop 192.0.2.1 is on no subnet of any interface'],
  [via('198.18.1.1'), "routes.0.via.0: next hop 198.18.1.1 is this router's own address"],
  [via('198.18.1.2', '::/0'), 'routes.0.via.0: expected an IPv6 next hop'],
  [via('fe80::1', '::/0'), 'routes.0.via.0: a link-local next hop needs its interface'],
  [via('fe80::1%pink', '::/0'), 'routes.0.via.0: there is no interface named pink'],
  [via('fe80::1%red', '::/0'), 'routes.0.via.0: interface red has no IPv6 address'],
  [{ 'multicast-routes': [{ prefix: '192.0.2.0/24' }] }, 'multicast-routes.0: expected either'],
])('%j is refused', (more, message) => {
  expect(() => parseRouterConfig(file(more))).toThrow(message);
});

test('a port may carry several VLANs', () => {
  expect(parseRouterConfig(file(blue({ port: 1, vlan: 7 }))).interfaces.blue!.vlan).toBe(7);
});

test("an extension adds keys, but may not take another's", () => {
  const mine = {
    name: 'mine',
    settings: { 'my-key': flag },
    interfaceSettings: { shiny: flag.default(true) },
  };
  expect(parseRouterConfig(file({ 'my-key': true }), [mine])).toMatchObject({
    myKey: true,
    interfaces: { red: { shiny: true } },
  });
  expect(() => parseRouterConfig(file(), [{ name: 'thief', settings: { routes: flag } }])).toThrow(
    'extension thief adds the key "routes"',
  );
});

test('what cannot change live is refused by name', () => {
  const running = parseRouterConfig(file());
  const next = parseRouterConfig(file({ name: 'core', switch: { 'device-id': 2 } }));
  expect(() => checkLiveChange(running, next)).toThrow('name, switch.device-id cannot change');
  expect(() => checkLiveChange(running, parseRouterConfig(file(blue({}))))).not.toThrow();
});
