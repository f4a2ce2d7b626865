import { inAny } from '../../../config/filter';
import type { PimInterfaceSettings } from '../../../config/pim';
import type { RpInterfaceSettings } from '../../../config/rp';
import { type Address, type Family, compareAddresses } from '../../../core/address';
import type { InterfaceId, IpInterface } from '../../../core/interface';
import { encodePim } from '../../../wire/pim/codec';
import {
  ALL_PIM_ROUTERS,
  type LanPruneDelay,
  PIM_PROTOCOL,
  type PimMessage,
} from '../../../wire/pim/messages';
import { Dismissed } from './dismissed';
import { HelloSender } from './hello-sender';
import { DEFAULT_HOLDTIME, holdtimeMs } from './holdtime';
import { ownInterfaceId } from './interface-id';
import { Maintenance } from './maintenance';
import type { Neighbor } from './neighbor';
import type { Pim } from '../pim';
import type { InterfaceIdentifier, InterfaceView } from '../views';

export type InterfaceSettings = PimInterfaceSettings & RpInterfaceSettings;

/** RFC 7761 §4.11: what holds unless every neighbour sends the LAN Prune Delay option. */
const DEFAULT_DELAYS: LanPruneDelay = {
  trackingSupport: false,
  propagationDelay: 500,
  overrideInterval: 2500,
};

/** RFC 7761 §4.1.1: PIM on one interface, in one family. */
export class PimInterface implements InterfaceView {
  readonly id: InterfaceId;
  readonly name: string;
  readonly family: Family;
  readonly address: Address;
  readonly neighbors = new Map<Address, Neighbor>();
  readonly bySecondaryAddress = new Map<Address, Neighbor>();
  readonly dismissed: Dismissed;
  readonly hellos: HelloSender;
  readonly maintenance: Maintenance;
  dr: Address;
  /** The effective values of §4.3.3. */
  delays: LanPruneDelay = DEFAULT_DELAYS;
  up = true;
  private readonly startedAt: number;
  private lastOverride = { at: -Infinity, delay: 0 };

  constructor(
    readonly pim: Pim,
    readonly ip: IpInterface,
    public settings: InterfaceSettings,
  ) {
    this.id = ip.id;
    this.name = ip.name;
    this.family = ip.family;
    this.address = this.dr = ip.address;
    this.startedAt = pim.env.clock.now();
    this.dismissed = new Dismissed(this);
    this.maintenance = new Maintenance(this, pim.isDrained(ip.name));
    this.hellos = new HelloSender(this);
    this.negotiateDelays();
  }

  get interfaceId(): InterfaceIdentifier {
    return ownInterfaceId(this);
  }

  /** Whether a router on the link may not have had its turn to tell us what it knows. */
  get isYoung(): boolean {
    return this.pim.env.clock.now() - this.startedAt < holdtimeMs(DEFAULT_HOLDTIME);
  }

  get passive(): boolean {
    return this.settings.passive;
  }

  get drPriority(): number {
    return this.drained ? 0 : this.settings.drPriority;
  }

  get drained(): boolean {
    return this.maintenance.drained;
  }

  get amDr(): boolean {
    return this.dr === this.address;
  }

  get sendingMtu(): number {
    return this.pim.hooks.sendingMtu(this.ip.mtu, this);
  }

  /** What this router advertises. */
  get ownDelays(): LanPruneDelay {
    return {
      trackingSupport: !this.settings.joinSuppression,
      propagationDelay: Math.round(this.settings.propagationDelay),
      overrideInterval: Math.round(this.settings.overrideInterval),
    };
  }

  /** Whether a Prune here may concern another router than its sender. */
  get hasBystanders(): boolean {
    return this.neighbors.size > 1 || this.neighbors.size + this.dismissed.all().length > 1;
  }

  /** §4.5.1: J/P_Override_Interval(I), or zero where nobody could override. */
  get prunePendingTime(): number {
    return this.hasBystanders ? this.delays.propagationDelay + this.delays.overrideInterval : 0;
  }

  /** t_override. One draw serves a burst of flows, so that their Joins share messages. */
  get tOverride(): number {
    const { clock, random } = this.pim.env;
    const now = clock.now();
    if (now - this.lastOverride.at > 1) {
      this.lastOverride = { at: now, delay: random.between(0, this.delays.overrideInterval) };
    }
    return this.lastOverride.delay;
  }

  /** t_suppressed */
  get tSuppressed(): number {
    if (this.delays.trackingSupport) return 0;
    return this.pim.env.random.between(1.1, 1.4) * this.pim.settings.pimTimers.joinPruneInterval;
  }

  get tracksJoins(): boolean {
    return this.delays.trackingSupport;
  }

  bounds(group: Address): boolean {
    return inAny(this.settings.boundary, group);
  }

  nbr(address: Address): Neighbor | undefined {
    return this.neighbors.get(address) ?? this.bySecondaryAddress.get(address);
  }

  /** §4.3.2 DR(I), optionally as it would be without one neighbour. */
  electDr(excluding?: Address): Address {
    const standing = [...this.neighbors.values()].filter(({ address }) => address !== excluding);
    const byPriority = standing.every(({ hello }) => hello.drPriority !== undefined);
    let dr = { address: this.address, priority: this.drPriority };
    for (const { address, hello } of standing) {
      const priority = hello.drPriority ?? 0;
      const lead =
        (byPriority ? priority - dr.priority : 0) || compareAddresses(address, dr.address);
      if (lead > 0) dr = { address, priority };
    }
    return dr.address;
  }

  /** §4.3.3 */
  negotiateDelays(): void {
    const offers = [
      this.ownDelays,
      ...[...this.neighbors.values()].map(({ hello }) => hello.lanPruneDelay),
    ];
    this.delays = offers.every((offer) => offer !== undefined)
      ? {
          trackingSupport: offers.every((offer) => offer.trackingSupport),
          propagationDelay: Math.max(...offers.map((offer) => offer.propagationDelay)),
          overrideInterval: Math.max(...offers.map((offer) => offer.overrideInterval)),
        }
      : DEFAULT_DELAYS;
  }

  sendHello(): void {
    this.hellos.send();
  }

  send(message: PimMessage, to?: { readonly address: Address }): void {
    if (!this.up || this.passive) return;
    // §4.3.1: a neighbour discards what we send until it has heard our Hello.
    if (message.type !== 'hello' && this.hellos.owed) this.hellos.send();
    const destination = to?.address ?? ALL_PIM_ROUTERS[this.family];
    const payload = encodePim(message, this.address, destination);
    this.ip.send({ source: this.address, destination, protocol: PIM_PROTOCOL, ttl: 1, payload });
  }
}
