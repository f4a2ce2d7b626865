import {
  type Address,
  type BfdControl,
  type InterfaceView,
  MultipointTail,
  type NeighborView,
  Reader,
  SingleHopSession,
  isoTime,
} from '../api';
import type { Echoes } from './echoes';
import { DISCRIMINATOR_OPTION } from './heads';
import type { Session } from './liveness';
import type { Sessions } from './sessions';
import { type Api, settingsOn } from './settings';
import { endedRow, type Row } from './views';
import { Watch, type WatchOwner } from './watch';

const PROBE_GAP_MS = 900;
const WARNING_GAP_MS = 60_000;
/** How long a session that has ended is still shown, and how many are. */
const SHOWN_MS = 15 * 60_000;
const MOST_SHOWN = 256;

const keyOf = ({ interface: link, address }: NeighborView): string => `${link.name} ${address}`;

/** Every session that watches a neighbour. */
export class Watches implements WatchOwner {
  failures = 0;
  private readonly byLink = new Map<InterfaceView, Map<Address, Watch>>();
  private readonly all = new Set<Watch>();
  /** Oldest first. */
  private readonly ended = new Map<string, { until: number; row: Row }>();
  private readonly probedAt = new WeakMap<InterfaceView, number>();
  private readonly warnedAt = new Map<string, number>();

  constructor(
    private readonly api: Api,
    private readonly sessions: Sessions,
    readonly echoes: Echoes,
  ) {}

  list(): Watch[] {
    return [...this.all];
  }

  /** The sessions that ended lately, and have no successor. */
  endedRows(): Row[] {
    const now = this.api.clock.now();
    return [...this.ended.values()].flatMap(({ until, row }) => (now < until ? [row] : []));
  }

  find(link: InterfaceView, address: Address): Watch | undefined {
    return this.byLink.get(link)?.get(address);
  }

  /** Gives a neighbour the session that its Hello and our settings call for. */
  review(neighbor: NeighborView): void {
    const { interface: link, address } = neighbor;
    const settings = settingsOn(this.api, link);
    const watch = this.find(link, address);
    // A controller that leaves takes its head away, and Echo packets must go on.
    if (settings && watch?.echo && neighbor.headless) return watch.review(neighbor);
    const head = settings?.mode === 'multipoint' ? this.headOf(neighbor) : undefined;
    if (!settings) return watch && this.forget(watch, 'BFD was switched off here');
    if (settings.mode === 'multipoint' && !head)
      return watch && this.forget(watch, 'the neighbour withdrew its BFD option');

    const open = (client: Watch): Session =>
      head
        ? new MultipointTail(this.api.clock, head, (change) => client.changed(change))
        : this.sessions.join(link.ip, client);
    if (!watch) return this.add(neighbor, open);
    watch.review(neighbor);
    const { session } = watch;
    // A restarted head has another discriminator. Its history is still the neighbour's.
    if (session instanceof SingleHopSession ? head : session.remoteDiscriminator !== head)
      watch.moveTo(open(watch));
  }

  neighborDown(neighbor: NeighborView): void {
    const watch = this.find(neighbor.interface, neighbor.address);
    if (watch && !watch.isRemoving)
      this.forget(watch, `the neighbour went: ${neighbor.goneBecause}`);
  }

  /** Ends the link's sessions, or some of them. */
  clear(link: InterfaceView, cause: string, which: (watch: Watch) => boolean = () => true): void {
    for (const watch of this.byLink.get(link)?.values() ?? [])
      if (which(watch)) this.forget(watch, cause);
  }

  /** RFC 8562 §5.13.2. False if the packet is from no head that we follow. */
  receive(control: BfdControl, source: Address, link: InterfaceView): boolean {
    const watch = this.find(link, source);
    const tail = watch?.session instanceof MultipointTail ? watch.session : undefined;
    if (tail?.remoteDiscriminator !== control.myDiscriminator) return false;
    tail.receive(control);
    watch!.heard(control);
    return true;
  }

  /** A router that we gave up long ago may be back. It answers a Hello if it has given us up too. */
  greet(source: Address, link: InterfaceView): void {
    if (!link.nbr(source)) this.hello(link);
  }

  probe({ neighbor }: Watch): void {
    this.hello(neighbor.interface);
  }

  /** With a `cause`, it is still shown. One that failed has been shown as down all along. */
  forget(watch: Watch, cause?: string): void {
    const { interface: link, address } = watch.neighbor;
    const watches = this.byLink.get(link);
    watches?.delete(address);
    if (watches?.size === 0) this.byLink.delete(link);
    this.all.delete(watch);
    if (cause) this.keepShowing(watch, cause);
    watch.close();
  }

  countFailure(): void {
    this.failures++;
  }

  private keepShowing(watch: Watch, cause: string): void {
    const row = endedRow(watch, isoTime(this.api.clock.wallTime()), cause);
    this.ended.set(keyOf(watch.neighbor), { until: this.api.clock.now() + SHOWN_MS, row });
    if (this.ended.size > MOST_SHOWN) this.ended.delete(this.ended.keys().next().value!);
  }

  private add(neighbor: NeighborView, open: (watch: Watch) => Session): void {
    const link = neighbor.interface;
    const limit = this.api.config.bfdSessionLimit;
    const full = (): boolean => this.all.size >= limit;
    const spare = full() ? this.list().find((watch) => !watch.neighbor.alive) : undefined;
    if (spare) this.forget(spare);
    if (full()) {
      return this.refuse(
        'session-limit',
        `BFD does not watch ${neighbor.address} on ${link.name}: bfd-session-limit is ${limit}`,
      );
    }
    const watch = new Watch(this.api, this, neighbor, open);
    this.ended.delete(keyOf(neighbor));
    this.all.add(watch);
    this.byLink.set(link, (this.byLink.get(link) ?? new Map()).set(neighbor.address, watch));
  }

  /** RFC 9186 §2 */
  private headOf(neighbor: NeighborView): number | undefined {
    const value = neighbor.option(DISCRIMINATOR_OPTION);
    if (!value) return undefined;
    const head = value.length === 4 ? new Reader(value, 'the BFD option').u32() : undefined;
    if (head) return head;
    const [reason, fault] =
      head === 0 ? ['zero-discriminator', 'is 0'] : ['bad-option-length', 'is not 4 bytes long'];
    this.refuse(
      reason,
      `the BFD Discriminator option of ${neighbor.address} on ${neighbor.interface.name} ${fault}`,
    );
    return undefined;
  }

  private hello(link: InterfaceView): void {
    const now = this.api.clock.now();
    if (now - (this.probedAt.get(link) ?? -Infinity) < PROBE_GAP_MS) return;
    this.probedAt.set(link, now);
    link.sendHello();
  }

  private refuse(reason: string, message: string): void {
    const now = this.api.clock.now();
    this.api.drop(reason);
    if (now - (this.warnedAt.get(reason) ?? -Infinity) < WARNING_GAP_MS) return;
    this.warnedAt.set(reason, now);
    this.api.log.warn(message);
  }
}
