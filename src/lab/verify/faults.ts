import type { MessageKind } from '../../config/lab';
import type { Family } from '../../core/address';
import type { LabPlan } from '../plan/plan';
import type { Event } from './check/world';
import type { Subject } from './subject';

export interface Fault {
  readonly name: string;
  /** With times from the fault's start. */
  readonly events: readonly Event[];
  /** Absent if the events end with one. */
  readonly repair?: Omit<Event, 'at'>;
  /** The router that needs a standby for this fault. */
  readonly standby?: string;
  /** Whether the lost message is one that comes by itself, and so is worth waiting for. */
  readonly periodic?: boolean;
}

/** A kind of message that one member sends on one link. */
export interface Utterance {
  readonly link: string;
  readonly from: string;
  readonly kind: MessageKind;
  readonly family: Family;
  readonly periodic: boolean;
}

/** Down, up and down again: twice too briefly for routing to follow, by default, and once not. */
const FLAP_MS = [0, 300, 600, 2100, 2400, 2700];
const RESTART_MS = 2000;
/** Longer than a Prune on a LAN is pending. */
const MAINTENANCE_STEP_MS = 4000;
const PAUSE = '5s';

const lasting = (name: string, event: object, repair: Omit<Event, 'at'>): Fault => ({
  name,
  events: [{ at: 0, ...event }],
  repair,
});

function linkFaults({ topology }: LabPlan): Fault[] {
  return [...topology.links].flatMap(([link, { members }]) => {
    const repair = { restore: link };
    const flaps = FLAP_MS.map((at, i) => ({ at, ...(i % 2 ? repair : { down: link }) }));
    return [
      lasting(`down ${link}`, { down: link }, repair),
      lasting(`cut ${link}`, { cut: link }, repair),
      ...members
        .filter(({ member }) => topology.routers.has(member))
        .map(({ member: from }) =>
          lasting(`cut ${link} from ${from}`, { cut: link, from }, repair),
        ),
      { name: `flap ${link}`, events: flaps },
    ];
  });
}

/** A planned reboot, with time between its steps for routing to follow and for flows to move. */
function maintenance(router: string, igpDelayMs: number): Event[] {
  const steps = ['drain', 'power-off', 'power-on', 'undrain'];
  const stepMs = igpDelayMs + MAINTENANCE_STEP_MS;
  return steps.map((step, index) => ({ at: index * stepMs, [step]: router }));
}

function routerFaults({ routers, igpDelayMs }: LabPlan): Fault[] {
  return [...routers].flatMap(([router, { standby }]) => {
    const [stop, start] = [{ 'stop-controller': router }, { 'start-controller': router }];
    const restart = [
      { at: 0, ...stop, planned: true },
      { at: RESTART_MS, ...start },
    ];
    return [
      lasting(`power-off ${router}`, { 'power-off': router }, { 'power-on': router }),
      ...(standby ? [] : [lasting(`kill ${router}`, stop, start)]),
      { name: `restart ${router}`, events: restart },
      { name: `maintain ${router}`, events: maintenance(router, igpDelayMs) },
      { ...lasting(`standby ${router}`, stop, start), standby: router },
    ];
  });
}

/** Those that were `heard` with no fault, and those that only a fault would call for. */
function lostMessages(plan: LabPlan, subject: Subject, heard: readonly Utterance[]): Fault[] {
  const all = new Map<string, Utterance>();
  const add = (each: Utterance): void => {
    const { link, from, kind, family } = each;
    const inFamily = subject.families.length > 1 ? ` in IPv${family}` : '';
    all.set(`lose ${kind} from ${from} on ${link}${inFamily}`, each);
  };
  for (const [link, { members, subnets }] of plan.topology.links) {
    const routers = members.map(({ member }) => member).filter((name) => plan.routers.has(name));
    const watched = members.some(({ member }) => subject.receivers.some((r) => r.host === member));
    const families = subject.families.filter((family) => subnets[family]);
    const kinds: MessageKind[] = members.length > 2 ? ['join-prune', 'assert'] : ['join-prune'];
    for (const from of routers.length > 1 ? routers : [])
      for (const kind of kinds)
        for (const family of families) add({ link, from, kind, family, periodic: false });
    for (const each of heard) {
      const forHosts = each.kind === 'query' || each.kind === 'report';
      const hasListener = forHosts ? watched : routers.length > 1;
      if (each.link === link && families.includes(each.family) && hasListener) add(each);
    }
  }
  return Array.from(all, ([name, { link, from, kind, family, periodic }]) => ({
    name,
    events: [{ at: 0, lose: kind, link, from, family }],
    periodic,
  }));
}

export function faultsOf(plan: LabPlan, subject: Subject, heard: readonly Utterance[]): Fault[] {
  const senders = new Set(subject.receivers.map(({ sender }) => sender));
  return [
    ...linkFaults(plan),
    ...routerFaults(plan),
    ...[...senders].map((host) => ({
      name: `pause ${host}`,
      events: [{ at: 0, pause: host, for: PAUSE }],
    })),
    ...lostMessages(plan, subject, heard),
  ];
}
