import {
  type Address,
  type InterfaceView,
  NO_INTERFACE,
  type Prefix,
  type RangeEntry,
  type RpaView,
  type Timer,
} from '../api';
import type { Treatment } from './datapath';
import type { Links } from './links';
import type { Outbox } from './messages';
import type { Api } from './settings';

/** Our part as the RP, or as one of §2.4's virtual RPs. */
export class Root {
  ranges: readonly RangeEntry[] = [];
  /** The groups that we have joined on an RPL. */
  private readonly joined = new Map<Address, { rpa: Address; link: InterfaceView }>();
  /** Runs while a Join on the RPL that we had no room for may still stand. */
  private readonly overflow: Timer;

  constructor(
    private readonly api: Api,
    private readonly links: Links,
    private readonly outbox: Outbox,
    private readonly onChange: () => void,
  ) {
    this.overflow = api.clock.timer(onChange);
  }

  /** Whether we would know of any receiver that lies beyond us, so that prunes can start here. */
  isRoot({ local, onRpl, path }: RpaView): boolean {
    if (!onRpl || !path) return local;
    const rpl = path.interface;
    return (
      !this.overflow.running &&
      !rpl.passive &&
      this.links.isSettled(rpl) &&
      this.links.supporters(rpl).length === rpl.neighbors.size
    );
  }

  /** Sends all groups onto the RPL for a time, as plain BIDIR-PIM does. */
  openRpl(ms: number): void {
    if (!this.overflow.running) this.onChange();
    this.overflow.raiseTo(ms);
  }

  /** The (*,G-prefix) resolve routes, and the exceptions within them. */
  rangeRows(): Map<Prefix, Treatment> {
    const rows = new Map<Prefix, Treatment>();
    for (const { groups, rpa: address } of this.ranges) {
      const rpa = address === undefined ? undefined : this.api.rpa(address);
      const upstream = rpa?.path?.interface.id ?? NO_INTERFACE;
      rows.set(groups, rpa && this.isRoot(rpa) ? { upstream, muted: NO_INTERFACE } : 'pass');
    }
    return [...rows.values()].every((row) => row === 'pass') ? new Map<Prefix, Treatment>() : rows;
  }

  /** Keeps our Join on the RPL in step. `rpa` is given while we have receivers for the group. */
  follow(group: Address, rpa: RpaView | undefined): void {
    const link = rpa?.onRpl && !rpa.path?.interface.bounds(group) ? rpa.path?.interface : undefined;
    const old = this.joined.get(group);
    if (old?.link === link) return;
    if (old) this.say(false, group);
    if (!link) return void this.joined.delete(group);
    this.joined.set(group, { rpa: rpa!.address, link });
    this.say(true, group);
  }

  repeatJoins(on?: InterfaceView): void {
    for (const [group, { link }] of this.joined) if ((on ?? link) === link) this.say(true, group);
  }

  private say(join: boolean, group: Address): void {
    const { rpa, link } = this.joined.get(group)!;
    if (this.links.supporters(link).length > 0) this.outbox.onRpl(join, group, rpa, link);
  }
}
