import type { Address } from '../../core/address';
import { contains, formatPrefix } from '../../core/prefix';
import { modeOfRp } from '../../protocols/pim/modes/modes';
import type { Router } from '../../router/router';
import { type Row, type View, columns, interfaceName, kebab, remaining, wholeMs } from '../view';

export const rp: View = {
  name: 'rp',
  description: 'Rendezvous points, by group range',
  columns: columns({
    groups: 'Groups',
    address: 'RP',
    origin: 'Origin',
    mode: 'Mode',
    preferred: 'In use',
    local: 'Local',
    priority: 'Priority',
    expiresMs: 'Expires',
  }),
  filters: ['group'],
  *rows({ pim }, { group }) {
    const chosen = group === undefined ? undefined : pim.rp(group);
    const mappings = pim.rpSet.mappings().filter((m) => !group || contains(m.groups, group));
    const embedded = group &&
      chosen?.origin === 'embedded' && {
        ...chosen,
        groups: { address: group, length: 128 },
        preferred: true,
        local: pim.mrib.isLocal(chosen.address),
      };
    for (const mapping of embedded ? mappings.concat(embedded) : mappings) {
      yield {
        groups: formatPrefix(mapping.groups),
        address: mapping.address,
        origin: mapping.origin,
        mode: modeOfRp(mapping).name,
        preferred: mapping.preferred && (!group || mapping.address === chosen?.address),
        local: mapping.local,
        priority: mapping.priority ?? null,
        expiresMs: wholeMs(mapping.expiresInMs),
        anycastPeers: mapping.anycast?.peers ?? [],
      };
    }
  },
};

export const bsr: View = {
  name: 'bsr',
  description: 'The Bootstrap Router of each scope zone',
  columns: columns({
    zone: 'Zone',
    family: 'Family',
    state: 'State',
    bsr: 'BSR',
    priority: 'Priority',
    timerMs: 'Timer',
    candidate: 'Standing as',
  }),
  rows: ({ pim }) =>
    pim.rpSet.zones().map((zone) => ({
      zone: zone.zone ? formatPrefix(zone.zone) : 'global',
      family: zone.family,
      state: kebab(zone.state),
      bsr: zone.bsr?.address ?? null,
      priority: zone.bsr?.priority ?? null,
      timerMs: wholeMs(zone.timerMs) || null,
      candidate: zone.candidacy?.address ?? null,
      candidateRps: zone.candidateRps.map(({ address, groups, priority }) => ({
        address,
        groups: formatPrefix(groups),
        priority,
      })),
    })),
};

export const df: View = {
  name: 'df',
  description: 'The BIDIR-PIM Designated Forwarder of each link',
  columns: columns({
    rp: 'RP',
    interface: 'Interface',
    state: 'State',
    df: 'DF',
    preference: 'Preference',
    metric: 'Metric',
  }),
  *rows({ pim }) {
    for (const rpa of pim.bidir.rpas.values()) {
      for (const { link, state, amDf, mine, df: other, timer } of rpa.elections.values()) {
        const winner = amDf ? mine : other;
        yield {
          rp: rpa.address,
          interface: link.name,
          state: kebab(state),
          df: winner?.address ?? null,
          preference: winner?.preference ?? null,
          metric: winner?.metric ?? null,
          timerMs: remaining(timer),
        };
      }
    }
  },
};

function* pathsTo(router: Router, source: Address): Generator<Row> {
  const { pim, rib } = router;
  const route = rib.routes.rpfRoute(source);
  const { paths } = pim.rpf.resolve(source);
  for (const hop of route?.nextHops.length ? route.nextHops : [undefined]) {
    const nextHop = hop && (hop.gateway ?? source);
    const path = paths.find((p) => p.interface.id === hop?.interfaceId && p.nextHop === nextHop);
    yield {
      source,
      interface: hop ? interfaceName(router, hop.interfaceId) : null,
      nextHop: hop?.gateway ?? null,
      neighbor: path?.neighbor?.address ?? null,
      prefix: route ? formatPrefix(route.prefix) : null,
      origin: route?.feed ?? null,
      preference: route?.preference ?? null,
      metric: route?.metric ?? null,
      trees: pim.rpf.roots.get(source)?.trees.length ?? 0,
    };
  }
}

const routeTitles = { origin: 'Origin', preference: 'Preference', metric: 'Metric' };

export const rpf: View = {
  name: 'rpf',
  description: 'The way to each source and RP in use, or to any --source',
  columns: columns({
    source: 'Source or RP',
    interface: 'Interface',
    nextHop: 'Next hop',
    neighbor: 'PIM neighbor',
    prefix: 'Route',
    ...routeTitles,
  }),
  *rows(router, { source }) {
    for (const root of source ? [source] : router.pim.rpf.roots.keys())
      yield* pathsTo(router, root);
  },
};

export const routes: View = {
  name: 'routes',
  description: 'Unicast routes, and static multicast ones',
  columns: columns({
    prefix: 'Prefix',
    table: 'Table',
    outgoing: 'Via',
    ...routeTitles,
    bfd: 'BFD',
  }),
  filters: ['interface'],
  *rows(router) {
    const watched = new Set<string>();
    for (const { interface: name, address: gateway, usable, routes } of router.rib.routes.watched
      .all) {
      for (const { table, preference, metric, ...route } of routes) {
        const [prefix, outgoing] = [formatPrefix(route.prefix), [{ interface: name, gateway }]];
        if (usable) watched.add(`static ${table} ${prefix} ${preference} ${metric}`);
        else
          yield { prefix, table, outgoing, origin: 'static', preference, metric, bfd: 'withdrawn' };
      }
    }
    for (const table of ['unicast', 'multicast'] as const) {
      for (const { prefix, nextHops, feed, preference, metric } of router.rib.routes[table].all()) {
        const outgoing = nextHops.map(({ interfaceId, gateway = null }) => ({
          interface: interfaceName(router, interfaceId),
          gateway,
        }));
        const row = {
          prefix: formatPrefix(prefix),
          table,
          outgoing,
          origin: feed,
          preference,
          metric,
        };
        const key = `${feed} ${table} ${row.prefix} ${preference} ${metric}`;
        yield { ...row, bfd: watched.has(key) ? 'usable' : null };
      }
    }
  },
};
