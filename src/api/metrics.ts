import { Counter, Gauge, Registry, collectDefaultMetrics } from 'prom-client';
import type { Metric } from '../extensions/api';
import { FEATURES } from '../pipeline/features';
import { isDrained } from '../router/drained';
import type { Router } from '../router/router';
import { switchDrops } from '../show/views/counters';
import { VERSION } from '../system/version';

type Labels = Readonly<Record<string, string>>;

const metric =
  (type: Metric['type']) =>
  (name: string, help: string, value: number, labels?: Labels): Metric => ({
    name,
    help,
    type,
    value,
    labels,
  });
const [gauge, counter] = [metric('gauge'), metric('counter')];

function* processMetrics({ platform }: Router): Generator<Metric> {
  yield gauge('build_info', 'The version of p4pim, in its label.', 1, { version: VERSION });
  if (!platform) return;
  yield counter('reloads_failed_total', 'Reloads that were refused.', platform.failedReloads);
  yield gauge(
    'reload_failed',
    'Whether the latest reload was refused.',
    Number(platform.reloadFailed),
  );
  for (const [number, state] of platform.ports()) {
    const port = String(number);
    const missing = Number(state.missing !== undefined);
    yield gauge('port_missing', 'Whether the switch lacks a port that is configured.', missing, {
      port,
    });
    if (state.missing !== undefined) continue;
    const drops = { receive: state.receiveDrops, send: state.sendDrops };
    for (const [direction, count] of Object.entries(drops)) {
      const labels = { port, device: state.device, direction };
      yield counter('port_drops_total', "Frames that a port's device dropped.", count, labels);
    }
  }
}

function* protocolMetrics(router: Router): Generator<Metric> {
  const { pim, rib, membership } = router;
  yield gauge(
    'primary',
    'Whether this controller has the switch.',
    Number(router.role === 'primary'),
  );
  yield gauge('channels', '(S,G) and (*,G) states.', pim.tib.size);
  yield gauge('member_groups', 'IGMP and MLD group records.', membership.counts.memberGroups);
  yield gauge('member_sources', 'IGMP and MLD source records.', membership.counts.memberSources);
  yield gauge('drained', 'Whether the whole router is drained.', Number(router.drained.router));
  for (const link of rib.links.all) {
    const labels = { interface: link.name };
    const up = Number(rib.links.isUp(link));
    yield gauge('interface_up', 'Whether the interface has carrier.', up, labels);
    yield gauge('interface_shutdown', 'Whether it is shut down.', Number(link.shutdown), labels);
    const drained = Number(isDrained(router.drained, link.name));
    yield gauge('interface_drained', 'Whether it or the whole router is drained.', drained, labels);
  }
  for (const { name, family, neighbors, amDr } of pim.interfaces()) {
    const labels = { interface: name, family: String(family) };
    yield gauge('neighbors', 'PIM neighbours.', neighbors.size, labels);
    yield gauge('dr', 'Whether this router is the DR.', Number(amDr), labels);
  }
  for (const direction of ['received', 'sent'] as const) {
    for (const { count, ...labels } of router[direction].list()) {
      yield counter(`messages_${direction}_total`, `Control messages ${direction}.`, count, labels);
    }
  }
  for (const { count, ...labels } of router.drops.list()) {
    yield counter('drops_total', 'What the controller dropped or refused.', count, labels);
  }
  for (const { name, state } of router.extensions.status()) {
    const failed = Number(state === 'failed');
    yield gauge('extension_failed', 'Whether the extension has failed.', failed, {
      extension: name,
    });
  }
  for (const own of router.extensions.metrics())
    yield { ...own, name: `${own.extension}_${own.name}` };
}

function* switchMetrics({ pipeline }: Router, drops: Record<string, number>): Generator<Metric> {
  const { updates, refusedUpdates, synchronizations, tables, program } = pipeline.status();
  if (program) {
    const help = 'Whether the switch runs another pipeline than the configured one.';
    yield gauge('pipeline_adopted', help, Number(program.adopted));
    for (const { name: feature } of FEATURES) {
      const has = Number(!program.lacks.includes(feature));
      yield gauge('pipeline_feature', "Whether the switch's pipeline has it.", has, { feature });
    }
  }
  yield counter('switch_updates_total', 'Updates written to the switch.', updates);
  yield counter('switch_refused_updates_total', 'Updates that it refused.', refusedUpdates);
  yield counter(
    'switch_synchronizations_total',
    'Times that it was read and repaired.',
    synchronizations,
  );
  for (const { name: table, installed, capacity, waiting } of tables) {
    yield gauge('table_entries', 'Entries in the switch.', installed, { table });
    yield gauge('table_capacity', 'Entries that fit.', capacity, { table });
    yield gauge('table_waiting', 'Changes that were refused or found no room.', waiting, { table });
  }
  for (const [reason, count] of Object.entries(drops)) {
    yield counter('switch_drops_total', 'Packets that the switch dropped.', count, { reason });
  }
}

const legal = (name: string): string => name.replace(/\W|^\d/g, '_');

function registryOf(samples: readonly Metric[]): Registry {
  const registry = new Registry();
  const families = new Map<string, Metric[]>();
  for (const sample of samples) {
    const name = legal(`p4pim_${sample.name}`);
    if (!families.get(name)?.push(sample)) families.set(name, [sample]);
  }
  for (const [name, family] of families) {
    const { help, type } = family[0]!;
    const labelNames = [
      ...new Set(family.flatMap(({ labels = {} }) => Object.keys(labels).map(legal))),
    ];
    const options = { name, help: help || name, labelNames, registers: [registry] };
    const series = type === 'counter' ? new Counter(options) : new Gauge(options);
    for (const { labels = {}, value } of family) {
      const named = Object.fromEntries(
        Object.entries(labels).map(([key, text]) => [legal(key), text]),
      );
      if (series instanceof Gauge) series.set(named, value);
      else if (value >= 0 && Number.isFinite(value)) series.inc(named, value);
    }
  }
  return registry;
}

let processRegistry: Registry | undefined;

/** Prometheus text. Only watched flows have series of their own, and their number is limited. */
export async function metricsOf(router: Router): Promise<string> {
  // Not before the first scrape, as watching the event loop has a cost.
  if (!processRegistry) collectDefaultMetrics({ register: (processRegistry = new Registry()) });
  const drops = await switchDrops(router);
  const own = registryOf([
    ...processMetrics(router),
    ...protocolMetrics(router),
    ...switchMetrics(router, drops),
  ]);
  return Registry.merge([own, processRegistry]).metrics();
}
