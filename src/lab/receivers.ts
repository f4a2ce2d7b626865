import type { Address } from '../core/address';
import { type Flow, FlowMap } from './flow';
import { groupBy } from './group-by';
import { admits } from './host/filter';
import type { Host, Wish } from './host/host';
import type { Reception } from './host/reception';
import type { SentFlow } from './host/sender';
import { ANY_SOURCE, type ReceiverRow } from './report';

const toMicroseconds = (ms: number): number => Math.round(ms * 1000) / 1000;

function row(host: string, { source, group }: Flow, sent = 0, got?: Reception): ReceiverRow {
  return {
    host,
    source,
    group,
    sent,
    received: got?.received ?? 0,
    duplicates: got?.duplicates ?? 0,
    lost: got?.lost ?? 0,
    firstSeq: got?.firstSeq ?? null,
    lastSeq: got?.lastSeq ?? null,
    firstMs: got ? toMicroseconds(got.firstMs) : null,
    lastMs: got ? toMicroseconds(got.lastMs) : null,
    maxGapMs: toMicroseconds(got?.maxGapMs ?? 0),
    outageMs: toMicroseconds(got?.outageMs ?? 0),
  };
}

/** The sources that a wish names, or for an any-source one those that sent while it stood. */
function askedFor({ filter, from, until }: Wish, flows: Iterable<SentFlow>): Iterable<Address> {
  if (filter.mode === 'include') return filter.sources;
  return [...flows]
    .filter(
      ({ source, firstAt, lastAt }) => admits(filter, source) && firstAt < until && lastAt >= from,
    )
    .map(({ source }) => source);
}

/** A row for each flow that a host received while joined, or asked for and never got. */
export function receiverRows(hosts: readonly Host[]): ReceiverRow[] {
  const flows = hosts.flatMap(({ sender }) => [...sender.flows.values()]);
  const sent = new FlowMap<number>();
  for (const flow of flows) sent.set(flow.source, flow.group, flow.sent);
  const senders = groupBy(flows, ({ group }) => group);
  return hosts.flatMap(({ spec, wishes, receptions, sender }) => {
    const received = groupBy(receptions, ([, group]) => group);
    return [...wishes].flatMap(([group, all]) => {
      // A host's own packets do not cross the link to reach it.
      const others = senders.get(group)?.filter((flow) => flow !== sender.flows.get(group)) ?? [];
      const sources = new Set(all.flatMap((wish) => [...askedFor(wish, others)]));
      for (const [source] of received.get(group) ?? []) sources.add(source);
      return (sources.size > 0 ? [...sources] : [ANY_SOURCE]).map((source) =>
        row(spec.name, { source, group }, sent.get(source, group), receptions.get(source, group)),
      );
    });
  });
}
