import {
  type EcmpRedirect,
  type FlowView,
  type InterfaceView,
  type NeighborView,
  type Timer,
  addressBits,
  unspecified,
} from '../api';
import { type LiveBundle, isOn, sameRouter } from './bundle';
import { RedirectQueue } from './redirect-queue';
import type { RedirectApi } from './settings';

const TIMESTAMP_PREFERENCE = 15;
const NTP_TO_UNIX_MS = 2_208_988_800_000n;
/** The least time between two Redirects for one flow on one link. */
const HOLD_DOWN_MS = 1000;
/** Longer than a Prune takes to act, so an obeyed Redirect is not repeated. */
const RETRY_MS = 4000;
const RETRIES = 2;

/** RFC 5905 §6 */
const ntpTimestamp = (wallTime: number): bigint =>
  BigInt.asUintN(64, ((BigInt(Math.floor(wallTime)) + NTP_TO_UNIX_MS) << 32n) / 1000n);

const carries = (flow: FlowView, { id }: InterfaceView): boolean =>
  flow.joins.has(id) || (flow.entry?.oifs.has(id) ?? false);

/** What we know of one flow on one bundle. */
interface Choice {
  desired: InterfaceView | undefined;
  /** The wall time at which it became the desired link. */
  since: number;
  /** The routers whose Joins we have seen, each on the link that it used last. */
  joiners: NeighborView[];
  /** Exists once a Redirect has been needed. */
  notices?: Map<InterfaceView, Notice>;
}

/** The Redirects for one flow on one link. */
interface Notice {
  sentAt: number;
  retries: number;
  /** A router there whose Join went to another upstream router. */
  rival: NeighborView | undefined;
  readonly retry: Timer;
}

/** RFC 6754 §5.1: picks one link of a bundle for each flow, and sends Redirects on the others. */
export class Redirector {
  sent = 0;
  readonly choices = new Map<FlowView, Choice>();
  private readonly queues = new Map<InterfaceView, RedirectQueue>();
  private silenced = false;

  constructor(
    private readonly api: RedirectApi,
    readonly bundle: LiveBundle,
  ) {}

  get waiting(): number {
    return [...this.queues.values()].reduce((sum, queue) => sum + queue.waiting.size, 0);
  }

  joinReceived(flow: FlowView, from: NeighborView): void {
    const choice = this.choiceOf(flow);
    for (const notice of choice.notices?.values() ?? [])
      if (notice.rival && sameRouter(notice.rival, from)) notice.rival = undefined;
    if (!choice.joiners.includes(from))
      choice.joiners = [...choice.joiners.filter((other) => !sameRouter(other, from)), from];
    this.review(flow, choice);
  }

  /** `from` has sent its Join to another upstream router, which may be about to make a second copy. */
  joinOverheard(flow: FlowView, from: NeighborView): void {
    const link = from.interface;
    if (link === flow.path?.interface) return;
    const draws = (other: InterfaceView): boolean =>
      other !== link && carries(flow, other) && isOn(from, other);
    if (this.bundle.links.some(draws)) this.request(flow, this.choiceOf(flow), link).rival = from;
  }

  /** A neighbour has come or gone, or has changed its options. */
  neighborsChanged(arrived: boolean): void {
    const before = this.silenced;
    this.silenced = this.bundle.lacking.length > 0;
    if (this.silenced || !(before || arrived)) return;
    for (const [flow, choice] of this.choices) this.review(flow, choice);
  }

  forget(flow: FlowView): void {
    for (const { retry } of this.choices.get(flow)?.notices?.values() ?? []) retry.stop();
    this.choices.delete(flow);
    for (const queue of this.queues.values()) queue.waiting.delete(flow);
  }

  linkDown(link: InterfaceView): void {
    this.bundle.links.splice(this.bundle.links.indexOf(link), 1);
    this.queues.get(link)?.stop();
    this.queues.delete(link);
    for (const { notices } of this.choices.values()) {
      notices?.get(link)?.retry.stop();
      notices?.delete(link);
    }
  }

  private choiceOf(flow: FlowView): Choice {
    let choice = this.choices.get(flow);
    if (!choice) {
      const desired = flow.shared && this.choices.get(flow.shared)?.desired;
      choice = { desired, since: this.api.clock.wallTime(), joiners: [] };
      this.choices.set(flow, choice);
    }
    return choice;
  }

  private review(flow: FlowView, choice: Choice): void {
    this.choose(flow, choice);
    for (const link of this.bundle.links)
      if (this.shouldLeave(choice, link)) this.request(flow, choice, link);
  }

  /** Settles the desired link. */
  private choose(flow: FlowView, choice: Choice): void {
    choice.joiners = choice.joiners.filter(
      (joiner) => joiner.alive && flow.joins.has(joiner.interface.id),
    );
    const members = flow.members.plus(flow.shared?.members ?? flow.members);
    // Lower is better, and an earlier figure outweighs all later ones.
    const rank = (link: InterfaceView): number[] => {
      const { preference, metric } = this.bundle.attributes(link);
      const idle = carries(flow, link) ? 0 : 1;
      const hosts = !idle && members.has(link.id) ? 1 : 0;
      const served = choice.joiners.filter((joiner) => isOn(joiner, link)).length + hosts;
      return [-served, link === choice.desired ? idle : 1, preference, metric, idle];
    };
    const [best] = this.bundle.links
      .filter(
        (link) =>
          link !== flow.path?.interface &&
          !link.bounds(flow.group) &&
          flow.assertState(link.id) !== 'loser',
      )
      .map((link) => ({ link, rank: rank(link) }))
      .sort((a, b) => a.rank.map((figure, i) => figure - b.rank[i]!).find(Boolean) ?? 0);
    if (best?.link !== choice.desired) choice.since = this.api.clock.wallTime();
    choice.desired = best?.link;
  }

  /** §5.3: a router that is not on the desired link is left where it is. */
  private shouldLeave({ desired, joiners }: Choice, link: InterfaceView): boolean {
    return (
      desired !== undefined &&
      link !== desired &&
      joiners.some((joiner) => joiner.interface === link && isOn(joiner, desired))
    );
  }

  private request(flow: FlowView, choice: Choice, link: InterfaceView): Notice {
    const { api } = this;
    const queue =
      this.queues.get(link) ??
      new RedirectQueue(
        api.clock,
        () => api.config.ecmpRedirectRate,
        (next) => this.send(next, link),
      );
    this.queues.set(link, queue);
    choice.notices ??= new Map();
    const notice = choice.notices.get(link) ?? {
      sentAt: -Infinity,
      retries: 0,
      rival: undefined,
      retry: api.clock.timer(() => queue.add(flow)),
    };
    choice.notices.set(link, notice);
    notice.retries = RETRIES;
    notice.retry.start(Math.max(0, notice.sentAt + HOLD_DOWN_MS - api.clock.now()));
    return notice;
  }

  /** The flow's turn has come, and much may have changed while it waited. */
  private send(flow: FlowView, link: InterfaceView): boolean {
    const choice = this.choices.get(flow)!;
    const notice = choice.notices!.get(link)!;
    this.choose(flow, choice);
    const { desired } = choice;
    const { rival } = notice;
    if (notice.retries === 0) notice.rival = undefined;
    if (!desired || desired === link || this.silenced) return false;
    const drawsRival = rival?.alive && carries(flow, desired) && isOn(rival, desired);
    if (!drawsRival && !this.shouldLeave(choice, link)) return false;
    link.send(this.message(flow, desired, choice.since));
    this.sent++;
    notice.sentAt = this.api.clock.now();
    notice.retry.stop();
    if (notice.retries-- > 0) notice.retry.start(RETRY_MS);
    return true;
  }

  private message(flow: FlowView, desired: InterfaceView, since: number): EcmpRedirect {
    const { family, interfaceId } = desired;
    const { preference, metric } = this.bundle.attributes(desired);
    return {
      type: 'ecmp-redirect',
      group: { address: flow.group, length: addressBits(family) },
      source: flow.source ?? unspecified(family),
      neighbor: desired.address,
      // Our IPv4 interfaces are all numbered, so only link-local addresses need the identifier.
      ...(family === 6 && interfaceId.routerId !== 0 ? interfaceId : { routerId: 0, localId: 0 }),
      preference,
      metric: preference === TIMESTAMP_PREFERENCE ? ntpTimestamp(since) : BigInt(metric),
    };
  }
}
