import { FAMILIES } from '../../core/address';
import { addressesOf } from '../../protocols/rib/links';
import { isDrained } from '../../router/drained';
import { ANY, type View, columns, remaining, wholeMs } from '../view';

export const interfaces: View = {
  name: 'interfaces',
  description: 'Each interface in each family, with its DR and querier',
  columns: columns({
    interface: 'Interface',
    state: 'State',
    address: 'Address',
    drained: 'Drained',
    port: 'Port',
    vlan: 'VLAN',
    pim: 'PIM',
    neighbors: 'Neighbors',
    dr: 'DR',
    querier: 'Querier',
    groups: 'Groups',
  }),
  *rows({ rib, pim, membership, config, drained }) {
    const queriers = new Map(membership.interfaces().map((q) => [`${q.ip.id} ${q.ip.family}`, q]));
    for (const link of rib.links.all) {
      const settings = config.interfaces[link.name]!;
      for (const family of FAMILIES) {
        const addresses = addressesOf(link, family);
        if (addresses.length === 0) continue;
        const running = pim.interface(link.id, family);
        const querier = queriers.get(`${link.id} ${family}`);
        yield {
          interface: link.name,
          family,
          state: link.shutdown ? 'shutdown' : rib.links.isUp(link) ? 'up' : 'down',
          drained: isDrained(drained, link.name),
          address: addresses[0]!.address,
          addresses: addresses.map(({ address, subnet }) => `${address}/${subnet.length}`),
          port: link.port,
          vlan: link.vlan ?? null,
          mac: link.mac,
          mtu: link.mtu,
          pim: settings.pim ? (settings.passive ? 'passive' : 'on') : 'off',
          neighbors: running?.neighbors.size ?? 0,
          dr: running?.dr ?? null,
          isDr: running?.amDr ?? false,
          drPriority: settings.drPriority,
          querier: querier?.enabled ? querier.querier : null,
          isQuerier: querier?.isQuerier ?? false,
          groups: querier?.groups ?? 0,
        };
      }
    }
  },
};

export const neighbors: View = {
  name: 'neighbors',
  description: 'PIM neighbours',
  columns: columns({
    interface: 'Interface',
    address: 'Neighbor',
    uptimeMs: 'Uptime',
    expiresMs: 'Holdtime',
    drPriority: 'DR priority',
    isDr: 'DR',
    drained: 'Drained',
  }),
  *rows({ pim, clock }) {
    for (const link of pim.interfaces()) {
      for (const neighbor of link.neighbors.values()) {
        yield {
          interface: link.name,
          address: neighbor.address,
          uptimeMs: wholeMs(clock.now() - neighbor.since),
          expiresMs: remaining(neighbor.livenessTimer),
          drPriority: neighbor.hello.drPriority ?? null,
          isDr: link.dr === neighbor.address,
          drained: neighbor.drained,
          generationId: neighbor.hello.generationId ?? null,
          secondaryAddresses: neighbor.secondaryAddresses,
        };
      }
    }
  },
};

export const groups: View = {
  name: 'groups',
  description: 'What hosts have joined, by IGMP or MLD, and static joins',
  columns: columns({
    interface: 'Interface',
    group: 'Group',
    source: 'Source',
    forward: 'Forward',
    mode: 'Mode',
    version: 'Version',
    expiresMs: 'Expires',
    static: 'Static',
    hosts: 'Hosts',
  }),
  *rows({ membership }, selection) {
    for (const record of membership.groups(selection)) {
      const { ip, group, mode, version } = record;
      const any = mode === 'exclude' ? [{ ...record, address: ANY, forward: true }] : [];
      for (const source of [...any, ...record.sources]) {
        yield {
          interface: ip.name,
          group,
          source: source.address,
          forward: source.forward,
          mode,
          version,
          expiresMs: wholeMs(source.expiresInMs),
          static: source.static,
          hosts: source.hosts,
        };
      }
    }
  },
};

export const queriers: View = {
  name: 'queriers',
  description: 'The IGMP and MLD querier on each interface',
  columns: columns({
    interface: 'Interface',
    querier: 'Querier',
    isQuerier: 'Local',
    protocol: 'Protocol',
    version: 'Version',
    timerMs: 'Timer',
    queryIntervalMs: 'Interval',
    robustness: 'Robustness',
    explicitTracking: 'Tracking',
  }),
  *rows({ membership }) {
    for (const { ip, enabled, timerMs, ...rest } of membership.interfaces()) {
      const protocol = ip.family === 4 ? 'igmp' : 'mld';
      if (enabled) yield { interface: ip.name, protocol, ...rest, timerMs: wholeMs(timerMs) };
    }
  },
};

export const arp: View = {
  name: 'arp',
  description: 'The ARP and Neighbor Discovery caches',
  columns: columns({ interface: 'Interface', address: 'Address', mac: 'MAC', gateway: 'Gateway' }),
  rows: ({ rib }) =>
    rib.neighbors().map((entry) => ({
      interface: entry.interface,
      address: entry.address,
      mac: entry.mac ?? null,
      gateway: entry.gateway,
    })),
};
