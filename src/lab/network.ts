import type { Logger, ProtocolEvent } from '../core/environment';
import type { Random } from '../core/random';
import { type Arrival, Host } from './host/host';
import { IgpView } from './igp';
import { Link, type LinkState } from './link';
import { Listeners } from './listeners';
import { loseNext } from './messages';
import { RouterNode, withFields } from './node';
import type { LabEvent } from './plan/events';
import { type LabPlan, reconfigured } from './plan/plan';
import type { BootSwitch } from './switches/switch';
import type { Timeline } from './timeline';

/** A router's protocol event, or one of the lab's own, which has the event's key as its `type`. */
export interface TimelineEvent extends ProtocolEvent {
  readonly timeMs: number;
  readonly router?: string;
  readonly host?: string;
  readonly link?: string;
}

function mapValues<T, U>(map: ReadonlyMap<string, T>, make: (value: T) => U): Map<string, U> {
  return new Map(Array.from(map, ([name, value]) => [name, make(value)]));
}

/** The links, hosts and routers of a lab, and what each event does to them. */
export class Network {
  readonly links: ReadonlyMap<string, Link>;
  readonly hosts: ReadonlyMap<string, Host>;
  readonly routers: ReadonlyMap<string, RouterNode>;
  readonly events = new Listeners<TimelineEvent>();
  readonly arrivals = new Listeners<Arrival>();
  igp: IgpView;
  private lastChangeMs = -1;

  constructor(
    private readonly plan: LabPlan,
    private readonly timeline: Timeline,
    { random, log, boot }: { random: Random; log: Logger; boot: BootSwitch },
  ) {
    const { topology } = plan;
    const { clock } = timeline;
    const now = (): number => timeline.now();
    this.links = mapValues(
      topology.links,
      (spec) => new Link(spec, clock, random.fork(`link ${spec.name}`), now),
    );
    this.hosts = mapValues(topology.hosts, (spec) => {
      const { link } = spec.attachment;
      return new Host(spec, {
        clock,
        now,
        random: random.fork(`host ${spec.name}`),
        link: this.links.get(link.name)!,
        gateway: link.members.find(({ member }) => topology.routers.has(member)),
        arrivals: this.arrivals,
      });
    });
    this.routers = mapValues(plan.routers, (own) => {
      const { name: router, attachments } = own.spec;
      return new RouterNode(own, {
        clock,
        boot,
        topologyHidden: plan.topologyHidden,
        random: random.fork(`router ${router}`),
        log: withFields(log, () => ({ router, at: `${(now() / 1000).toFixed(3)}s` })),
        links: attachments.map(({ link }) => this.links.get(link.name)!),
        emit: (event) => this.events.tell({ ...event, timeMs: now(), router }),
        fail: (error) => timeline.fail(error),
      });
    });
    this.igp = this.converge(() => true);
  }

  apply(event: LabEvent): void {
    const tell = (message: string, about: Partial<TimelineEvent>): void =>
      this.events.tell({ type: event.kind, message, timeMs: this.timeline.now(), ...about });
    const host = (name: string, group: string, verb: string): Host => {
      const more = 'count' in event && event.count > 1 ? ` and ${event.count - 1} more` : '';
      tell(`${name} ${verb} ${group}${more}`, { host: name, group });
      return this.hosts.get(name)!;
    };
    const router = (name: string, what: string): RouterNode => {
      tell(`${name} ${what}`, { router: name });
      return this.routers.get(name)!;
    };
    const setLink = (name: string, state: LinkState): void => {
      tell(`link ${name} is ${state}`, { link: name });
      this.links.get(name)!.setState(state);
      this.changed();
    };
    switch (event.kind) {
      case 'join':
        return host(event.host, event.join, 'joins').join(event);
      case 'leave':
        return host(event.host, event.leave, 'leaves').leave(event);
      case 'send':
        return host(event.host, event.send, 'sends to').sender.start(event);
      case 'pause':
        tell(`${event.pause} pauses`, { host: event.pause });
        return this.hosts.get(event.pause)!.sender.pause(event.for);
      case 'lose':
        return loseNext(this.links.get(event.link)!, event, ({ link, from }) =>
          tell(`${link} loses one ${event.lose} from ${from}`, { link }),
        );
      case 'cut':
        if (event.from === undefined) return setLink(event.cut, 'cut');
        tell(`link ${event.cut} is cut from ${event.from}`, { link: event.cut });
        this.links.get(event.cut)!.muted.add(event.from);
        return this.changed();
      case 'down':
        return setLink(event.down, 'down');
      case 'restore':
        return setLink(event.restore, 'up');
      case 'stop-controller':
        return router(event.stopController, 'loses its controller').stopController(event);
      case 'start-controller':
        return router(event.startController, 'gets a new controller').startController();
      case 'power-off':
        void router(event.powerOff, 'loses power').powerOff();
        return this.changed();
      case 'power-on':
        void router(event.powerOn, 'gets power').powerOn();
        return this.changed();
      case 'drain':
      case 'undrain': {
        const drains = event.kind === 'drain';
        const what = `is ${event.kind}ed${event.link ? ` on ${event.link}` : ''}`;
        router(drains ? event.drain : event.undrain, what).setDrained(drains, event.link);
        return this.changed();
      }
      case 'set-link':
        tell(`link ${event.setLink} changes`, { link: event.setLink });
        this.links.get(event.setLink)!.change(event.set);
        return this.changed();
      case 'configure': {
        const next = reconfigured(this.routers.get(event.configure)!.plan, event, this.plan);
        router(event.configure, 'gets new settings').configure(next);
        return this.changed();
      }
    }
  }

  private changed(): void {
    const now = this.timeline.now();
    if (now === this.lastChangeMs && this.plan.igpDelayMs > 0) return;
    this.lastChangeMs = now;
    this.timeline.clock.after(this.plan.igpDelayMs, () => {
      this.igp = this.converge((name) => this.routers.get(name)!.powered);
      this.events.tell({
        type: 'igp',
        message: 'unicast routes follow',
        timeMs: this.timeline.now(),
      });
    });
  }

  private converge(isPowered: (router: string) => boolean): IgpView {
    const view = new IgpView(this.plan.topology, {
      isPowered,
      linkState: (name) => this.links.get(name)!.state,
      isMuted: (name, router) => this.links.get(name)!.muted.has(router),
      isShutDown: (name, router) =>
        this.routers.get(router)!.plan.config.interfaces[name]!.shutdown,
      cost: (name) => this.links.get(name)!.spec.cost,
      drained: (router) => this.routers.get(router)!.drained,
      loopbacks: (name) => this.routers.get(name)!.plan.config.loopback,
    });
    for (const router of this.routers.values()) router.setRouting(view);
    return view;
  }
}
