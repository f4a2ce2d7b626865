import type { Address } from '../core/address';
import { admits } from './host/filter';
import type { Host, Wish } from './host/host';
import type { Reception } from './host/reception';
import type { SentFlow } from './host/sender';
import { ANY_SOURCE, type ReceiverRow } from './report';

const toMicroseconds = (ms: number): number => Math.round(ms * 1000) / 1000;

function row(
  flow: Pick<ReceiverRow, 'host' | 'source' | 'group' | 'sent'>,
  got: Reception | undefined,
): ReceiverRow {
  return {
    ...flow,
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

function groupBy<T>(
  items: Iterable<readonly [Address, Address, T]>,
): Map<Address, Map<Address, T>> {
  const groups = new Map<Address, Map<Address, T>>();
  for (const [source, group, item] of items) {
    groups.set(group, (groups.get(group) ?? new Map<Address, T>()).set(source, item));
  }
  return groups;
}

/** A row for each flow that a host received while joined, or asked for and never got. */
export function receiverRows(hosts: readonly Host[]): ReceiverRow[] {
  const flows = hosts.flatMap(({ sender }) => [...sender.flows.values()]);
  const sent = groupBy(flows.map((flow) => [flow.source, flow.group, flow] as const));
  return hosts.flatMap(({ spec, wishes, receptions, sender }) => {
    const received = groupBy(receptions);
    return [...wishes].flatMap(([group, all]) => {
      const senders = sent.get(group);
      // A host's own packets do not cross the link to reach it.
      const others = [...(senders?.values() ?? [])].filter((f) => f !== sender.flows.get(group));
      const asked = all.flatMap((wish) => [...askedFor(wish, others)]);
      const sources = new Set([...asked, ...(received.get(group)?.keys() ?? [])]);
      return (sources.size > 0 ? [...sources] : [ANY_SOURCE]).map((source) =>
        row(
          { host: spec.name, source, group, sent: senders?.get(source)?.sent ?? 0 },
          receptions.get(source, group),
        ),
      );
    });
  });
}
