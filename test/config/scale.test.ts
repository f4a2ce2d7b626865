import fc from 'fast-check';
import { parseRouterConfig } from '../../src/config/router';
import { checkWiring } from '../../src/config/router-checks';
import { Subnets } from '../../src/config/subnets';
import { contains, overlaps, prefixOf } from '../../src/core/prefix';

/** How often the checks look at an address or a subnet, with an interface and a route for each VLAN. */
function looks(vlans: number): number {
  const net = (i: number) => `10.${i >> 8}.${i & 255}`;
  const numbers = Array.from({ length: vlans }, (_, i) => i + 1);
  const address = (i: number) => [`${net(i)}.1/24`, `2001:db8:${i}::1/64`];
  const config = parseRouterConfig({
    interfaces: Object.fromEntries(
      numbers.map((i) => [`v${i}`, { port: 1, vlan: i, address: address(i) }]),
    ),
    routes: numbers.map((i) => ({ prefix: `1${net(i)}.0/24`, via: `${net(i)}.2` })),
  });
  let count = 0;
  const counted = <T extends object>(value: T) =>
    new Proxy(value, { get: (target, key) => (count++, target[key]) });
  for (const link of Object.values(config.interfaces))
    Object.assign(link, {
      address: link.address.map((a) => counted({ ...a, subnet: counted(a.subnet) })),
    });
  const refuse = jest.fn();
  checkWiring(config, 510, refuse);
  expect(refuse).not.toHaveBeenCalled();
  return count;
}

test('ten times the interfaces and routes are ten times the work to check', () => {
  const few = looks(40);
  expect(few).toBeGreaterThan(40);
  expect(looks(400)).toBeLessThanOrEqual(11 * few);
});

test('the index of subnets agrees with comparing every pair', () => {
  const subnet = fc
    .tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(255), fc.integer({ min: 24, max: 32 }))
    .map(([name, host, length]) => ({ name, subnet: prefixOf(`192.0.2.${host}`, length) }));
  fc.assert(
    fc.property(fc.array(subnet), fc.nat(255), (all, host) => {
      const index = new Subnets(all.map(({ subnet }) => subnet));
      all.forEach((added, i) => {
        const clashes = all
          .slice(0, i)
          .filter(({ name, subnet }) => name !== added.name && overlaps(subnet, added.subnet));
        expect(clashes.length > 0 ? clashes : [undefined]).toContain(index.add(added));
      });
      const address = `192.0.2.${host}`;
      const holders = all.filter(({ subnet }) => contains(subnet, address)).map(({ name }) => name);
      expect(index.holds(address)).toBe(holders.length > 0);
      expect(index.holds(address, 'a')).toBe(holders.includes('a'));
    }),
  );
});
