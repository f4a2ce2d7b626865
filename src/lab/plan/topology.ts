import { type LabFile, isName } from '../../config/lab';
import { type Address, FAMILIES, type Family, familyOf, parseAddress } from '../../core/address';
import type { Mac } from '../../core/interface';
import { type Prefix, formatPrefix, hostPrefix, overlaps } from '../../core/prefix';
import { MIN_MTU } from '../../wire/ip';
import { SubnetAllocator, capacity, nthAddress } from '../addresses';
import type { Attachment, ByFamily, HostSpec, LinkSpec, RouterSpec, Topology } from '../topology';
import { asList } from './layers';
import { Problems, noSuch, refuse } from './problems';

const LINK_LOCAL: Prefix = { address: 'fe80::', length: 64 };

function checkNames(file: LabFile, problems: Problems): void {
  for (const kind of ['routers', 'hosts', 'links'] as const) {
    for (const name of Object.keys(file[kind])) {
      if (!isName(name) || parseAddress(name)) {
        problems.add([kind, name], 'expected a name of up to 63 letters, digits, dots, - and _');
      } else if (kind === 'hosts' && Object.hasOwn(file.routers, name)) {
        problems.add([kind, name], `${name} is also the name of a router`);
      }
    }
  }
}

function checkMembers(file: LabFile, problems: Problems): void {
  const names = new Set([...Object.keys(file.routers), ...Object.keys(file.hosts)]);
  const lastLink = new Map<string, string>();
  for (const [link, { members }] of Object.entries(file.links)) {
    members.forEach((member, index) => {
      const [path, other] = [['links', link, 'members', index], lastLink.get(member)];
      if (!names.has(member)) problems.add(path, noSuch('router or host', member, names));
      else if (other === link) problems.add(path, `${member} is listed twice`);
      else if (other !== undefined && Object.hasOwn(file.hosts, member)) {
        problems.add(path, `a host has one interface, and ${member} is already on ${other}`);
      }
      lastLink.set(member, link);
    });
  }
  // A misspelt member is one mistake, though it also leaves somebody with no link.
  if ([...lastLink.keys()].some((member) => !names.has(member))) return;
  for (const name of names) {
    const kind = Object.hasOwn(file.hosts, name) ? 'hosts' : 'routers';
    if (!lastLink.has(name)) problems.add([kind, name], `${name} is a member of no link`);
  }
}

function checkSubnets(file: LabFile, problems: Problems): void {
  const earlier: (readonly [string, Prefix])[] = [];
  for (const [name, { members, subnet = [], mtu = MIN_MTU[6] }] of Object.entries(file.links)) {
    subnet.forEach((prefix, index) => {
      const [path, family] = [['links', name, 'subnet', index], familyOf(prefix.address)];
      const clash = earlier.find(([, other]) => overlaps(other, prefix));
      if (subnet.slice(0, index).some(({ address }) => familyOf(address) === family)) {
        problems.add(path, `a link has one IPv${family} subnet at most`);
      } else if (clash) {
        problems.add(path, `overlaps the subnet ${formatPrefix(clash[1])} of link ${clash[0]}`);
      } else if (capacity(prefix) < members.length) {
        problems.add(path, `has room for ${capacity(prefix)} members, not ${members.length}`);
      } else if (family === 6 && mtu < MIN_MTU[6]) {
        problems.add(['links', name, 'mtu'], `expected at least ${MIN_MTU[6]} with IPv6`);
      }
      earlier.push([name, prefix]);
    });
  }
}

/** The loopback addresses that the file gives a router. The router's schema refuses bad ones. */
export const givenLoopbacks = (loopback: unknown): Address[] =>
  asList(loopback).flatMap((text) => parseAddress(String(text).replace(/\/(32|128)$/, '')) ?? []);

/** Locally administered, and made of the link's number and the member's place on it. */
const macOf = (link: number, member: number): Mac =>
  (2 ** 41 + link * 2 ** 16 + member)
    .toString(16)
    .padStart(12, '0')
    .replace(/..(?!$)/g, '$&:');

const byFamily = <T>(make: (family: Family) => T | undefined): ByFamily<T> =>
  Object.fromEntries(FAMILIES.map((family) => [family, make(family)]).filter(([, made]) => made));

/** Checks the names, members and subnets of a lab file, and gives everything an address. */
export function planTopology(file: LabFile): Topology {
  const problems = new Problems();
  for (const check of [checkNames, checkMembers, checkSubnets]) check(file, problems);
  problems.throwIfAny();

  const given = Object.values(file.routers).map(({ loopback }) =>
    givenLoopbacks(loopback ?? file.allRouters?.loopback),
  );
  const loopbacks = given.flat();
  const subnets = Object.values(file.links).flatMap(({ subnet }) => subnet ?? []);
  const taken = [...subnets, ...loopbacks.map(hostPrefix)];
  const allocators = { 4: new SubnetAllocator(4, taken), 6: new SubnetAllocator(6, taken) };
  const pick = (family: Family, members: number): Prefix =>
    allocators[family].next(members) ??
    refuse(['links'], `the subnets given leave no IPv${family} addresses for the lab to pick`);

  const block = { 4: pick(4, given.length), 6: pick(6, given.length) };
  const places = new Map<string, Attachment[]>();
  const links = Object.entries(file.links).map(([name, settings], index): LinkSpec => {
    const { subnet, cost, delay, loss, mtu } = settings;
    const subnets = byFamily((family) => {
      if (subnet?.length) return subnet.find(({ address }) => familyOf(address) === family);
      const fits = family === 4 || (mtu ?? MIN_MTU[6]) >= MIN_MTU[6];
      return fits ? pick(family, settings.members.length) : undefined;
    });
    const members: Attachment[] = [];
    const link = { name, members, subnets, cost, delayMs: delay, loss, mtu };
    for (const member of settings.members) {
      const n = members.length + 1;
      const own = places.get(member) ?? [];
      const attachment: Attachment = {
        member,
        link,
        port: own.length + 1,
        mac: macOf(index + 1, n),
        addresses: byFamily((family) => subnets[family] && nthAddress(subnets[family], n)),
        linkLocal: subnets[6] && nthAddress(LINK_LOCAL, n),
      };
      members.push(attachment);
      places.set(member, [...own, attachment]);
    }
    return link;
  });

  // An address that several routers share, such as an anycast RP's, cannot stand for one of them.
  const isOwn = (address: Address): boolean =>
    loopbacks.indexOf(address) === loopbacks.lastIndexOf(address);
  const routers = Object.keys(file.routers).map((name, index): RouterSpec => {
    const loopback = (family: Family): Address =>
      given[index]!.find((address) => familyOf(address) === family && isOwn(address)) ??
      nthAddress(block[family], index + 1);
    return { name, loopback: { 4: loopback(4), 6: loopback(6) }, attachments: places.get(name)! };
  });
  const hosts = Object.entries(file.hosts).map(([name, settings]): HostSpec => ({
    ...settings,
    name,
    attachment: places.get(name)![0]!,
  }));
  const byName = <T extends { name: string }>(all: T[]): Map<string, T> =>
    new Map(all.map((item) => [item.name, item]));
  return { routers: byName(routers), hosts: byName(hosts), links: byName(links) };
}
