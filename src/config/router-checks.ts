import { type Address, familyOf, isLinkLocal } from '../core/address';
import { MAX_INTERFACE_ID } from '../core/interface';
import { type Prefix, formatPrefix } from '../core/prefix';
import type { Refuse } from './extension-checks';
import type { LinkConfig, Path, RibConfig } from './rib';
import { Subnets } from './subnets';

const IPV6_MIN_MTU = 1280;
const isIpv6LinkLocal = (address: Address): boolean =>
  familyOf(address) === 6 && isLinkLocal(address);
const hasIpv6 = (link: LinkConfig): boolean =>
  link.address.some(({ address }) => familyOf(address) === 6);

/** Finds what each key allows alone but the file as a whole does not. */
export function checkWiring(config: RibConfig, cpuPort: number | undefined, refuse: Refuse): void {
  const count = Object.keys(config.interfaces).length;
  if (count === 0 || count > MAX_INTERFACE_ID) {
    return refuse(['interfaces'], `expected from 1 to ${MAX_INTERFACE_ID} interfaces`);
  }
  checkPorts(config, cpuPort, refuse);
  checkRoutes(config, checkAddresses(config, refuse), refuse);
}

function checkPorts(config: RibConfig, cpuPort: number | undefined, refuse: Refuse): void {
  const owners = new Map<string, string>();
  const devices = new Map<number, string>();
  for (const [name, link] of Object.entries(config.interfaces)) {
    const { port, vlan, device, tap } = link;
    const at = (key: string, message: string): void => refuse(['interfaces', name, key], message);
    const claim = (key: string, what: string, owner: string): void => {
      const first = owners.get(what) ?? owner;
      if (first !== owner) at(key, `${what} is already used by ${first}`);
      owners.set(what, first);
    };
    claim('port', `port ${port}${vlan ? ` with VLAN ${vlan}` : ''}`, `interface ${name}`);
    if (port === cpuPort) at('port', `port ${port} is the switch's CPU port`);
    if (tap) claim('tap', `device ${tap}`, `the TAP of interface ${name}`);
    if (device) {
      claim('device', `device ${device}`, `port ${port}`);
      const first = devices.get(port) ?? device;
      if (first !== device) at('device', `port ${port} is already on device ${first}`);
      devices.set(port, first);
    }
    if (hasIpv6(link) && link.mtu < IPV6_MIN_MTU) {
      at('mtu', `expected at least ${IPV6_MIN_MTU} on an interface with IPv6`);
    }
  }
}

/** The router's addresses, indexed so that no check walks all the interfaces. */
interface Addressing {
  readonly subnets: Subnets;
  /** Each address alone, and as `ADDRESS%INTERFACE`. */
  readonly addresses: ReadonlySet<string>;
  readonly loopback: ReadonlySet<Address>;
}

function checkAddresses(config: RibConfig, refuse: Refuse): Addressing {
  const links = Object.entries(config.interfaces);
  const subnets = new Subnets(
    links.flatMap(([, link]) => link.address.map(({ subnet }) => subnet)),
  );
  const addresses = new Set<string>();
  for (const [name, link] of links) {
    link.address.forEach(({ address, subnet }, index) => {
      const at = (message: string): void => refuse(['interfaces', name, 'address', index], message);
      if (addresses.has(`${address}%${name}`)) at(`${address} is listed twice`);
      addresses.add(address).add(`${address}%${name}`);
      const other = isIpv6LinkLocal(address) ? undefined : subnets.add({ name, subnet });
      if (other) {
        at(
          `${formatPrefix(subnet)} overlaps ${formatPrefix(other.subnet)} of interface ${other.name}`,
        );
      }
    });
  }
  return { subnets, addresses, loopback: new Set(config.loopback) };
}

function checkRoutes(config: RibConfig, own: Addressing, refuse: Refuse): void {
  const lists = { routes: config.routes, 'multicast-routes': config.multicastRoutes };
  for (const [key, routes] of Object.entries(lists)) {
    routes.forEach(({ prefix, via, discard }, index) => {
      if (discard === via.length > 0) {
        refuse([key, index], 'expected either `via` or `discard: true`');
      }
      via.forEach((path, place) => {
        const fault = pathFault(config, own, prefix, path);
        if (fault) refuse([key, index, 'via', place], fault);
      });
    });
  }
}

function pathFault(
  config: RibConfig,
  own: Addressing,
  prefix: Prefix,
  path: Path,
): string | undefined {
  const gateway = path.gateway!;
  if (familyOf(gateway) !== familyOf(prefix.address)) {
    return `expected an IPv${familyOf(prefix.address)} next hop for ${formatPrefix(prefix)}`;
  }
  if (path.interface !== undefined && !Object.hasOwn(config.interfaces, path.interface)) {
    return `there is no interface named ${path.interface}`;
  }
  if (isIpv6LinkLocal(gateway) && path.interface === undefined) {
    return `a link-local next hop needs its interface, as in ${gateway}%NAME`;
  }
  const scoped = path.interface === undefined ? gateway : `${gateway}%${path.interface}`;
  if (own.addresses.has(scoped) || own.loopback.has(gateway)) {
    return `next hop ${gateway} is this router's own address`;
  }
  if (isIpv6LinkLocal(gateway)) {
    return hasIpv6(config.interfaces[path.interface!]!)
      ? undefined
      : `interface ${path.interface} has no IPv6 address`;
  }
  return own.subnets.holds(gateway, path.interface)
    ? undefined
    : `next hop ${gateway} is on no subnet of ${path.interface ?? 'any interface'}`;
}
