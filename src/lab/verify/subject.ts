import { type Address, type Family, familyOf } from '../../core/address';
import { InputError } from '../../core/errors';
import { formatPrefix } from '../../core/prefix';
import { consecutive } from '../addresses';
import { Subscription, admits } from '../host/filter';
import type { LabEvent } from '../plan/events';
import { type RawSettings, isMap } from '../plan/layers';
import { type LabPlan, type PlanOptions, planLab } from '../plan/plan';
import { addressOf } from '../topology';
import type { Event, Network, Receiver } from './check/world';

/** Enough groups of one `count` to take every path that a hash can pick. */
const MOST_GROUPS = 8;
export const CONFIGURE_MS = 1000;
const JOIN_MS = 2000;
export const SEND_MS = 3000;

/** A source's flows, as a `send` event less its times. */
export type Stream = RawSettings & { readonly host: string; readonly pps: number };

/** What is verified: a lab file's network and traffic, without its faults and its times. */
export interface Subject {
  /** A lab file with no events. */
  readonly file: RawSettings;
  /** The file's `configure` and `join` events, brought forward. */
  readonly opening: readonly Event[];
  readonly streams: readonly Stream[];
  readonly receivers: readonly Receiver[];
  readonly families: readonly Family[];
  readonly notes: readonly string[];
}

export function networkOf({ topology, routers }: LabPlan): Network {
  const links = Array.from(topology.links, ([name, { members, subnets }]) => {
    const families = Object.keys(subnets).map(Number);
    return [name, { members: members.map(({ member }) => member), families }] as const;
  });
  const controllers = Array.from(
    routers,
    ([name, { standby }]) => [name, standby ? 2 : 1] as const,
  );
  return { routers: new Map(controllers), links: new Map(links) };
}

/** `routers` and `hosts` as maps, whichever way the file has them. */
export const asMap = (names: unknown): Record<string, RawSettings> =>
  Object.fromEntries(
    isMap(names)
      ? Object.entries(names).map(([name, settings]) => [name, (settings ?? {}) as RawSettings])
      : ((names ?? []) as string[]).map((name) => [name, {}]),
  );

const groupsOf = (first: Address, count: number): Address[] =>
  consecutive(first, Math.min(count, MOST_GROUPS));

/** The flows that some host joins and another sends. */
export function receiversOf({ events, topology, expectations }: LabPlan): Receiver[] {
  const joined = new Map<string, Map<Address, Subscription>>();
  const senders = new Map<Address, Set<string>>();
  for (const event of events) {
    if (event.kind === 'send') {
      for (const group of groupsOf(event.send, event.count))
        senders.set(group, (senders.get(group) ?? new Set()).add(event.host));
    } else if (event.kind === 'join') {
      const own = joined.get(event.host) ?? new Map<Address, Subscription>();
      joined.set(event.host, own);
      for (const group of groupsOf(event.join, event.count))
        own.set(group, (own.get(group) ?? Subscription.NONE).join(event.source, event.exclude));
    }
  }
  const isBarred = ({ host, group, source }: Receiver): boolean =>
    expectations.some(
      (each) =>
        each.received === 0 &&
        each.host === host &&
        (each.source ?? source) === source &&
        groupsOf(each.group, each.count).includes(group),
    );
  return [...joined].flatMap(([host, groups]) =>
    [...groups].flatMap(([group, { filter }]) =>
      [...(senders.get(group) ?? [])].flatMap((sender) => {
        const source = addressOf(topology, sender, familyOf(group))!;
        const receiver = { host, sender, source, group, needs: [] };
        return sender !== host && admits(filter, source) && !isBarred(receiver) ? receiver : [];
      }),
    ),
  );
}

/** The file less the subnets of a family that has no traffic, whose messages are half of the work. */
function narrowed(
  file: RawSettings,
  events: unknown,
  plan: LabPlan,
  family: Family,
  options: PlanOptions,
): RawSettings {
  const links = Object.entries(file.links as Record<string, RawSettings>).map(([name, link]) => {
    const subnet = plan.topology.links.get(name)!.subnets[family];
    return [name, subnet ? { ...link, subnet: formatPrefix(subnet) } : link];
  });
  const narrow = { ...file, links: Object.fromEntries(links) };
  try {
    planLab({ ...narrow, events }, options);
    return narrow;
  } catch (error) {
    // Some setting or event needs the other family.
    if (error instanceof InputError) return file;
    throw error;
  }
}

const whyNoTraffic = ({ events }: LabPlan): string => {
  if (!events.some(({ kind }) => kind === 'send')) return 'no host sends';
  if (!events.some(({ kind }) => kind === 'join')) return 'no host joins a group';
  return 'no host joins what another sends';
};

/** Throws an `InputError` for a wrong file, or one with no traffic to judge. */
export function subjectOf(value: unknown, options: PlanOptions): Subject {
  const plan = planLab(value, options);
  const receivers = receiversOf(plan);
  if (receivers.length === 0)
    throw new InputError(`there is no traffic to judge: ${whyNoTraffic(plan)}`);

  const { events, ...rest } = value as RawSettings & { events: RawSettings[] };
  const dropped = ['expect', 'duration', 'forbid', 'title', 'description'];
  const file = Object.fromEntries(Object.entries(rest).filter(([key]) => !dropped.includes(key)));
  const written = (event: LabEvent, at: number): Event => ({
    ...events[event.path[1] as number],
    ...('count' in event && event.count > MOST_GROUPS && { count: MOST_GROUPS }),
    at,
  });
  const opening = [
    ...plan.events.flatMap((each) =>
      each.kind === 'configure' ? [written(each, CONFIGURE_MS)] : [],
    ),
    ...plan.events.flatMap((each) => (each.kind === 'join' ? [written(each, JOIN_MS)] : [])),
  ];
  const streams = new Map<string, Stream>();
  for (const event of plan.events) {
    if (event.kind !== 'send') continue;
    const entries = Object.entries(written(event, 0));
    const kept = entries.filter(([key]) => !['at', 'for', 'count', 'rtp'].includes(key));
    const rtp = event.rtp !== false && { rtp: true };
    for (const send of groupsOf(event.send, event.count))
      streams.set(`${event.host} ${send}`, {
        ...(Object.fromEntries(kept) as Stream),
        send,
        ...rtp,
      });
  }
  const capped = plan.events.some((event) => 'count' in event && event.count > MOST_GROUPS);
  const families = [...new Set(receivers.map(({ group }) => familyOf(group)))];
  const whole = { ...file, routers: asMap(file.routers) };
  return {
    file: families.length === 1 ? narrowed(whole, events, plan, families[0]!, options) : whole,
    opening,
    streams: [...streams.values()],
    receivers,
    families,
    notes: capped ? [`Of each event's groups, only the first ${MOST_GROUPS} were used.`] : [],
  };
}
