import { type Address, FAMILIES, type Family, familyOf, isRoutableGroup } from '../../core/address';
import type { Clock } from '../../core/clock';
import { silentLogger } from '../../core/environment';
import type { Random } from '../../core/random';
import { WireError } from '../../wire/error';
import { IP_PROTOCOL, type IpPacket } from '../../wire/ip';
import { decodeMembership, isMembership, membershipDatagram } from '../../wire/membership/codec';
import type { MembershipVersion } from '../../wire/membership/messages';
import { decodeUdp } from '../../wire/udp';
import { consecutive } from '../addresses';
import { type Flow, FlowMap } from '../flow';
import type { Link, LinkFrame, Station } from '../link';
import type { Listeners } from '../listeners';
import type { LabEvent } from '../plan/events';
import { type Attachment, type HostSpec, primaryAddress } from '../topology';
import { type SourceFilter, Subscription, admits, isJoined } from './filter';
import { Listener } from './listener';
import { numberOf } from '../payload';
import { Reception } from './reception';
import { TrafficSender } from './sender';
import { Stack } from './stack';

/** A packet that a host was joined to, and got. */
export interface Arrival extends Flow {
  readonly timeMs: number;
  readonly host: string;
  readonly seq: number;
  readonly duplicate: boolean;
}

/** A stretch of the clock's time in which a host asked for a group. */
export interface Wish {
  readonly filter: SourceFilter;
  readonly from: number;
  until: number;
}

export interface LabHost {
  readonly spec: HostSpec;
  /** Frames that the host refused, counted by `protocol/reason`. */
  readonly drops: Readonly<Record<string, number>>;
  /** Sends one echo request. Settles as the lab runs on, within three seconds of its time. */
  ping(address: Address): Promise<boolean>;
}

export interface HostContext {
  readonly clock: Clock;
  readonly random: Random;
  readonly link: Link;
  readonly gateway: Attachment | undefined;
  readonly arrivals: Listeners<Arrival>;
  /** The lab's time. */
  now(): number;
}

export class Host implements LabHost, Station {
  readonly drops: Record<string, number> = {};
  readonly sender: TrafficSender;
  readonly receptions = new FlowMap<Reception>();
  readonly wishes = new Map<Address, Wish[]>();
  private readonly subscriptions = new Map<Address, Subscription>();
  private readonly listeners = new Map<Family, Listener>();
  private readonly stack: Stack;

  constructor(
    readonly spec: HostSpec,
    private readonly context: HostContext,
  ) {
    const { clock, random, link, gateway } = context;
    const { attachment } = spec;
    const drop = (protocol: string, reason: string): void => this.drop(protocol, reason);
    this.stack = new Stack({
      env: { clock, random, log: silentLogger, drop, emit: () => {} },
      attachment,
      gateway,
      transmit: (frame) => link.inject(frame, spec.name),
      deliver: (packet) => this.deliver(packet),
    });
    this.sender = new TrafficSender(this.stack, clock, random.fork('sender'));
    for (const family of FAMILIES) {
      const source = primaryAddress(attachment, family);
      if (!source) continue;
      const listener = new Listener({
        family,
        version: (family === 4 ? spec.igmpVersion : spec.mldVersion + 1) as MembershipVersion,
        mtu: this.stack.mtu,
        clock,
        random: random.fork(`listener ${family}`),
        send: (message) => this.stack.send(membershipDatagram(message, source)),
      });
      this.listeners.set(family, listener);
    }
    link.attach(attachment, this);
  }

  join({ join, count, source, exclude }: LabEvent<'join'>): void {
    this.subscribe(join, count, (old) => old.join(source, exclude));
  }

  leave({ leave, count, source }: LabEvent<'leave'>): void {
    this.subscribe(leave, count, (old) => old.leave(source));
  }

  ping(address: Address): Promise<boolean> {
    return this.stack.ping(address);
  }

  setCarrier(up: boolean): void {
    if (up) for (const listener of this.listeners.values()) listener.rejoin();
  }

  receive({ bytes, flow }: LinkFrame): void {
    if (flow && !this.wants(flow)) return;
    try {
      this.stack.receive(bytes);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      this.drop('frame', error.reason);
    }
  }

  private subscribe(
    first: Address,
    count: number,
    change: (old: Subscription) => Subscription,
  ): void {
    const listener = this.listeners.get(familyOf(first))!;
    const now = this.context.clock.now();
    // Groups that were alike stay alike, and share one object however many they are.
    const changed = new Map<Subscription, Subscription>();
    for (const group of consecutive(first, count)) {
      const old = this.subscriptions.get(group) ?? Subscription.NONE;
      if (!changed.has(old)) changed.set(old, change(old));
      const subscription = changed.get(old)!;
      const { filter } = subscription;
      const wishes = this.wishes.get(group) ?? [];
      if (isJoined(old.filter)) wishes.at(-1)!.until = now;
      if (isJoined(filter)) {
        this.subscriptions.set(group, subscription);
        wishes.push({ filter, from: now, until: Infinity });
        this.wishes.set(group, wishes);
      } else {
        this.subscriptions.delete(group);
      }
      listener.setFilter(group, filter);
    }
  }

  private wants({ source, group }: Flow): boolean {
    const subscription = this.subscriptions.get(group);
    return subscription !== undefined && admits(subscription.filter, source);
  }

  private deliver(packet: IpPacket): void {
    const { source, destination: group } = packet;
    if (isMembership(packet)) {
      return this.listeners.get(packet.family)?.receive(decodeMembership(packet));
    }
    if (packet.protocol !== IP_PROTOCOL.udp || !isRoutableGroup(group)) return;
    if (!this.wants({ source, group })) return;
    const seq = numberOf(decodeUdp(packet).payload);
    if (seq === undefined) return this.drop('data', 'unnumbered');
    const timeMs = this.context.now();
    const reception =
      this.receptions.get(source, group) ??
      this.receptions.set(source, group, new Reception(seq, timeMs));
    const duplicate = reception.add(seq, timeMs);
    this.context.arrivals.tell({ timeMs, host: this.spec.name, source, group, seq, duplicate });
  }

  private drop(protocol: string, reason: string): void {
    const key = `${protocol}/${reason}`;
    this.drops[key] = (this.drops[key] ?? 0) + 1;
  }
}
