import type { Address } from '../core/address';
import { type Flow, FlowMap } from './flow';
import { groupBy } from './group-by';
import { admits } from './host/filter';
import type { Host, Wish } from './host/host';
import type { Reception } from './host/reception';
import type { SentFlow } from './host/sender';
import { type Losses, addLosses, sentWithin, spansOf } from './losses';
import { ANY_SOURCE, type ReceiverRow } from './report';

const roundToMicrosecond = (ms: number): number => Math.round(ms * 1000) / 1000;

/** What can be said of packets sent until now, by the clock. */
export interface Horizon {
  readonly now: number;
  /** The longest that a packet can be on its way. One sent as late before a leave is not owed. */
  readonly flightMs: number;
}

function lossesOf(
  wishes: readonly Wish[],
  sent: SentFlow | undefined,
  got: Reception | undefined,
  { now, flightMs }: Horizon,
): Losses {
  const losses = { lost: 0, lostAtJoin: 0, outageMs: 0, unendedMs: 0 };
  for (const { from, until } of sent ? spansOf(wishes, sent.source) : [])
    addLosses(losses, sent!.runs, { from, until: Math.min(until, now) - flightMs }, got);
  return losses;
}

function row(
  host: string,
  { source, group }: Flow,
  sent: number,
  got: Reception | undefined,
  { lost, lostAtJoin, outageMs, unendedMs }: Losses,
): ReceiverRow {
  return {
    host,
    source,
    group,
    sent,
    received: got?.received ?? 0,
    duplicates: got?.duplicates ?? 0,
    lost,
    lostAtJoin,
    firstSeq: got?.firstSeq ?? null,
    lastSeq: got?.lastSeq ?? null,
    firstMs: got ? roundToMicrosecond(got.firstMs) : null,
    lastMs: got ? roundToMicrosecond(got.lastMs) : null,
    maxGapMs: roundToMicrosecond(got ? Math.max(got.maxGapMs, unendedMs) : 0),
    outageMs: roundToMicrosecond(outageMs),
  };
}

/** The sources that a wish names, or for an any-source one those that sent while it stood. */
function askedFor(wish: Wish, flows: readonly SentFlow[]): Iterable<Address> {
  if (wish.filter.mode === 'include') return wish.filter.sources;
  return flows
    .filter(({ source, runs }) => admits(wish.filter, source) && sentWithin(runs, wish))
    .map(({ source }) => source);
}

/** A row for each flow that a host received while joined, or asked for and never got. */
export function receiverRows(hosts: readonly Host[], horizon: Horizon): ReceiverRow[] {
  const flows = hosts.flatMap(({ sender }) => [...sender.flows.values()]);
  const sent = new FlowMap<SentFlow>();
  for (const flow of flows) sent.set(flow.source, flow.group, flow);
  const senders = groupBy(flows, ({ group }) => group);
  return hosts.flatMap(({ spec, wishes, receptions, sender }) => {
    const received = groupBy(receptions, ([, group]) => group);
    return [...wishes].flatMap(([group, all]) => {
      // A host's own packets do not cross the link to reach it.
      const own = sender.flows.get(group);
      const others = senders.get(group)?.filter((flow) => flow !== own) ?? [];
      const sources = new Set(all.flatMap((wish) => [...askedFor(wish, others)]));
      for (const [source] of received.get(group) ?? []) sources.add(source);
      return (sources.size > 0 ? [...sources] : [ANY_SOURCE]).map((source) => {
        const [flow, got] = [sent.get(source, group), receptions.get(source, group)];
        const losses = lossesOf(all, flow === own ? undefined : flow, got, horizon);
        return row(spec.name, { source, group }, flow?.sent ?? 0, got, losses);
      });
    });
  });
}
