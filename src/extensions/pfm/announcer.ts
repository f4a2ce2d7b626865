import {
  type Address,
  type Family,
  type FlowView,
  type InterfaceView,
  type Timer,
  familyOf,
  isLinkLocal,
} from '../api';
import { takesSources } from './boundary';
import { Budget } from './budget';
import { CATCH_UP_MS, type Flooding } from './flooding';
import type { LearntSources } from './learnt';
import { SourcePacker, roomOn } from './packing';
import { type FloodSettings, type PfmApi, holdtimeOf } from './settings';

/** How often to look again for an address of our own. */
const RETRY_MS = 5000;

/** A catch-up under way. Links with new neighbours share its messages. */
interface CatchUp {
  /** Each with the time after which its neighbour is no longer new. */
  readonly links: Map<InterfaceView, number>;
  /** What is still to be told, the next one last. */
  readonly left: { readonly source: Address; readonly group: Address }[];
}

/** RFC 8364 §3.3 and §4.2: every message that we originate in one family. */
export class Announcer {
  readonly counts = { announcements: 0, catchUps: 0 };
  /** Sources that wait for their first announcement. */
  readonly fresh = new Set<FlowView>();
  /** When each of the others was last announced, the oldest first. */
  readonly announced = new Map<FlowView, number>();
  private catchUp: CatchUp | undefined;
  private readonly budget = new Budget();
  /** Catch-ups may take only half of the rate, so that new sources need not wait for them. */
  private readonly catchUpBudget = new Budget();
  private readonly timer: Timer;
  private readonly warned = new Set<string>();

  constructor(
    private readonly api: PfmApi,
    private readonly family: Family,
    private readonly settings: () => FloodSettings,
    private readonly flooding: Flooding,
    private readonly learnt: LearntSources,
  ) {
    this.timer = api.clock.timer(() => this.run());
  }

  get originator(): Address | undefined {
    const { api, family } = this;
    const chosen = this.settings().originator.find((address) => familyOf(address) === family);
    if (chosen !== undefined && api.rpf(chosen).local) return chosen;
    if (chosen !== undefined) this.warn(`pfm.originator ${chosen} is not ours, and is not used`);
    const address = api.routerAddress(family);
    return address === undefined || isLinkLocal(address) ? undefined : address;
  }

  *sources(): IterableIterator<FlowView> {
    yield* this.fresh;
    yield* this.announced.keys();
  }

  setActive(flow: FlowView, active: boolean): void {
    if (!active) {
      this.fresh.delete(flow);
      this.announced.delete(flow);
    } else if (!this.announced.has(flow) && !this.fresh.has(flow)) {
      this.fresh.add(flow);
      this.wake();
    }
  }

  /** A neighbour on `link` is new, or has restarted. */
  greet(link: InterfaceView): void {
    if (!takesSources(this.api, link)) return;
    const left = [
      ...[...this.learnt.all()].filter(({ group }) => familyOf(group) === this.family),
      ...[...this.announced.keys()].map(({ source, group }) => ({ source: source!, group })),
    ];
    const links = this.catchUp?.links ?? new Map<InterfaceView, number>();
    links.set(link, this.api.clock.now() + CATCH_UP_MS);
    this.catchUp = left.length > 0 ? { links, left } : undefined;
    this.wake();
  }

  /** Looks again at what is due, once the present event is over. */
  wake(): void {
    this.timer.start(0);
  }

  private run(): void {
    const { api } = this;
    const { maxMessageRate, minMessageGap, period } = this.settings();
    const now = api.clock.now();
    const links = [...api.interfaces()].filter(
      (link) => link.family === this.family && takesSources(api, link),
    );
    const [oldest = Infinity] = this.announced.values();
    const announceAt = this.fresh.size > 0 ? now : oldest + period;
    const catchUpAt = Math.max(now, this.catchUpBudget.next(Math.ceil(maxMessageRate / 2), 0));
    const allowedAt = this.budget.next(maxMessageRate, minMessageGap);
    this.abandonCatchUps(Math.max(catchUpAt, allowedAt));
    const at = Math.max(allowedAt, Math.min(announceAt, this.catchUp ? catchUpAt : Infinity));
    if (links.length === 0 || at === Infinity) return;
    if (at > now) return void this.timer.startAt(at);

    const { originator } = this;
    if (originator === undefined) {
      this.warn(`sources cannot be flooded: the router has no routable IPv${this.family} address`);
      return void this.timer.start(RETRY_MS);
    }
    const catchUp = announceAt > now ? this.catchUp : undefined;
    const outlets = catchUp ? links.filter((link) => catchUp.links.has(link)) : links;
    const packer = new SourcePacker(this.family, Math.min(...outlets.map(roomOn)));
    if (catchUp) this.packCatchUp(packer, catchUp);
    else this.packAnnouncement(packer, now);
    const items = packer.items();
    if (items.length > 0 && outlets.length > 0) {
      this.budget.spend(now);
      if (catchUp) this.catchUpBudget.spend(now);
      this.counts[catchUp ? 'catchUps' : 'announcements']++;
      this.flooding.send(outlets, originator, items, catchUp !== undefined);
    }
    this.wake();
  }

  private abandonCatchUps(nextAt: number): void {
    const links = this.catchUp?.links;
    for (const [link, until] of links ?? []) if (until < nextAt) links!.delete(link);
    if (links?.size === 0) this.catchUp = undefined;
  }

  /** New sources go first, and those that have waited longest fill the message up. */
  private packAnnouncement(packer: SourcePacker, now: number): void {
    const holdtime = holdtimeOf(this.settings());
    const packed: FlowView[] = [];
    for (const flow of this.sources()) {
      if (!packer.add(flow.source!, flow.group, holdtime)) break;
      packed.push(flow);
    }
    for (const flow of packed) {
      if (now - (this.announced.get(flow) ?? now) > holdtime * 1000) {
        this.api.drop('announced-late');
        this.warn('sources expire before their turn comes: raise pfm.max-message-rate');
      }
      this.setActive(flow, false);
      this.announced.set(flow, now);
    }
  }

  private packCatchUp(packer: SourcePacker, { left }: CatchUp): void {
    for (let next = left.at(-1); next; left.pop(), next = left.at(-1)) {
      const holdtime = this.holdtimeLeft(next.source, next.group);
      if (holdtime > 0 && !packer.add(next.source, next.group, holdtime)) return;
    }
    this.catchUp = undefined;
  }

  /** Another router's source is passed on with only the time that it has left. */
  private holdtimeLeft(source: Address, group: Address): number {
    const flow = this.api.flow({ source, group });
    if (flow && this.announced.has(flow)) return holdtimeOf(this.settings());
    return Math.floor((this.learnt.of(group)?.get(source)?.expiry.remaining ?? 0) / 1000);
  }

  private warn(message: string): void {
    if (!this.warned.has(message)) this.api.log.warn(message);
    this.warned.add(message);
  }
}
