import { type Address, familyOf, isLinkLocal } from '../core/address';
import { MAX_INTERFACE_ID } from '../core/interface';
import { type Prefix, contains, formatPrefix, overlaps } from '../core/prefix';
import type { Refuse } from './extension-checks';
import type { LinkConfig, Path, RibConfig } from './rib';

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
  checkAddresses(config, refuse);
  checkRoutes(config, refuse);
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

function checkAddresses(config: RibConfig, refuse: Refuse): void {
  const subnets: { name: string; subnet: Prefix }[] = [];
  for (const [name, link] of Object.entries(config.interfaces)) {
    link.address.forEach(({ address, subnet }, index) => {
      const at = (message: string): void => refuse(['interfaces', name, 'address', index], message);
      if (link.address.findIndex((other) => other.address === address) < index) {
        at(`${address} is listed twice`);
      }
      if (isIpv6LinkLocal(address)) return;
      const other = subnets.find((used) => used.name !== name && overlaps(used.subnet, subnet));
      if (other) {
        at(
          `${formatPrefix(subnet)} overlaps ${formatPrefix(other.subnet)} of interface ${other.name}`,
        );
      }
      subnets.push({ name, subnet });
    });
  }
}

function checkRoutes(config: RibConfig, refuse: Refuse): void {
  const lists = { routes: config.routes, 'multicast-routes': config.multicastRoutes };
  for (const [key, routes] of Object.entries(lists)) {
    routes.forEach(({ prefix, via, discard }, index) => {
      if (discard === via.length > 0) {
        refuse([key, index], 'expected either `via` or `discard: true`');
      }
      via.forEach((path, place) => {
        const fault = pathFault(config, prefix, path);
        if (fault) refuse([key, index, 'via', place], fault);
      });
    });
  }
}

function pathFault(config: RibConfig, prefix: Prefix, path: Path): string | undefined {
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
  const links =
    path.interface === undefined
      ? Object.values(config.interfaces)
      : [config.interfaces[path.interface]!];
  const addresses = links.flatMap((link) => link.address);
  if (addresses.some(({ address }) => address === gateway) || config.loopback.includes(gateway)) {
    return `next hop ${gateway} is this router's own address`;
  }
  if (isIpv6LinkLocal(gateway)) {
    return links.some(hasIpv6) ? undefined : `interface ${path.interface} has no IPv6 address`;
  }
  return addresses.some(({ subnet }) => contains(subnet, gateway))
    ? undefined
    : `next hop ${gateway} is on no subnet of ${path.interface ?? 'any interface'}`;
}
