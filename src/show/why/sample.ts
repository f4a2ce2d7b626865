import type { InterfaceId } from '../../core/interface';
import type { InterfaceSet } from '../../core/interface-set';
import type { Flow } from '../../forwarding/entry';
import type { FlowDetail, TooBigReport } from '../../pipeline/types';
import type { PortState } from '../../router/platform';
import type { Router } from '../../router/router';
import { decodeIp } from '../../wire/ip';
import { switchDrops } from '../views/counters';
import type { Question } from './diagnosis';

export const WINDOW_MS = 1000;
/** The most entries of one group whose counters are read. */
export const MOST_FLOWS = 64;

export interface FlowSample extends FlowDetail {
  /** Those that the entry had at both ends of the window. */
  readonly outputs: InterfaceSet | undefined;
}

/** The flow's packets that the switch reported as too large for one output. */
export interface Oversized {
  refused: number;
  fragmented: number;
  largest: number;
}

/** What was counted within a short time. */
export interface Sample {
  readonly windowMs: number;
  /** Each of the group's entries, by source. */
  readonly flows: ReadonlyMap<Flow['source'], FlowSample>;
  readonly oversized?: ReadonlyMap<InterfaceId, Oversized>;
  /** The switch's own count of copies that were too large, of every flow. */
  readonly tooBig?: number;
  readonly ports?: ReadonlyMap<number, PortState> | undefined;
}

async function read(router: Router, { group, source }: Question): Promise<Sample['flows']> {
  const known = router.pim.tib.groups.get(group);
  const trees = source ? [known?.star, known?.get(source)] : [...(known?.trees() ?? [])];
  const flows = new Map<Flow['source'], FlowSample>();
  if (router.role !== 'primary') return flows;
  await Promise.all(
    trees.slice(0, MOST_FLOWS).map(async (tree) => {
      const detail = tree?.entry && (await router.pipeline.readFlow(tree).catch(() => undefined));
      if (detail) flows.set(tree.source, { ...detail, outputs: tree.entry?.oifs });
    }),
  );
  return flows;
}

function flowSince(then: FlowSample | undefined, now: FlowSample): FlowSample {
  // An entry that was installed in between counts from zero.
  if (!then || then.packets > now.packets || then.wrongInterface > now.wrongInterface) return now;
  return {
    packets: now.packets - then.packets,
    bytes: now.bytes - then.bytes,
    wrongInterface: now.wrongInterface - then.wrongInterface,
    secondary: (now.secondary ?? 0) - (then.secondary ?? 0),
    ttlExpired: now.ttlExpired - then.ttlExpired,
    outputs: now.outputs?.filter((id) => !!then.outputs?.has(id)),
  };
}

function portSince(then: PortState | undefined, now: PortState): PortState {
  if (now.missing !== undefined || !then || then.missing !== undefined || then.sent > now.sent)
    return now;
  return {
    ...now,
    sent: now.sent - then.sent,
    sendDrops: now.sendDrops - then.sendDrops,
    receiveDrops: now.receiveDrops - then.receiveDrops,
  };
}

function since<Key, Value>(
  before: ReadonlyMap<Key, Value> | undefined,
  after: ReadonlyMap<Key, Value>,
  difference: (then: Value | undefined, now: Value) => Value,
): Map<Key, Value> {
  return new Map([...after].map(([key, now]) => [key, difference(before?.get(key), now)]));
}

/** Reads the counters twice. `wait` lets the time between pass. */
export async function sample(
  router: Router,
  question: Question,
  windowMs: number,
  wait: (ms: number) => Promise<void>,
): Promise<Sample> {
  const oversized = new Map<InterfaceId, Oversized>();
  const tooBig = ({ oif, tunnel, packet }: TooBigReport): void => {
    const { source, destination, dontFragment, bytes } = decodeIp(packet);
    if (tunnel || destination !== question.group || source !== (question.source ?? source)) return;
    const seen = oversized.get(oif) ?? { refused: 0, fragmented: 0, largest: 0 };
    seen[dontFragment ? 'refused' : 'fragmented']++;
    seen.largest = Math.max(seen.largest, bytes.length);
    oversized.set(oif, seen);
  };
  const counters = (): Promise<[Sample['flows'], Record<string, number>]> =>
    Promise.all([read(router, question), switchDrops(router)]);
  // The ports' window encloses the flows', so a sound port counts at least what they do.
  const portsBefore = router.platform?.ports();
  const untap = router.taps.add({ tooBig });
  try {
    const [before, dropsBefore] = await counters();
    await wait(windowMs);
    const [after, dropsAfter] = await counters();
    const ports = router.platform?.ports();
    return {
      windowMs,
      flows: since(before, after, flowSince),
      oversized,
      tooBig: (dropsAfter['too-big'] ?? 0) - (dropsBefore['too-big'] ?? 0),
      ports: ports && since(portsBefore, ports, portSince),
    };
  } finally {
    untap();
  }
}

/** The entries' counts that answer the question. */
export function countsFor(
  { source, tree }: { readonly source?: Flow['source']; readonly tree: Flow | undefined },
  { flows }: Sample,
): FlowSample[] {
  return [...flows].flatMap(([from, counts]) =>
    source === undefined || from === tree?.source ? [counts] : [],
  );
}

export const total = (counts: readonly FlowDetail[], name: keyof FlowDetail): number =>
  counts.reduce((sum, each) => sum + (each[name] ?? 0), 0);
