import { type FlowTraffic, type FlowView, NO_INTERFACE, type Timer } from '../api';
import { Announcer } from './announcer';
import { ALARMS, Health, POLL_MS } from './health';
import { Legs, TABLES } from './legs';
import { type Api, ruleFor } from './settings';

/** Bounds the reading, and the number of series. */
export const MOST_FLOWS = 4096;

/** Whether somebody downstream is to get the flow from us. */
function isWanted({ olist, entry, path }: FlowView): boolean {
  const upstream = entry?.iif ?? path?.interface.id ?? NO_INTERFACE;
  return olist.size > (olist.has(upstream) ? 1 : 0);
}

/** One router's watched flows: follows their paths, reads their counters and raises alarms. */
export class Watcher {
  readonly flows = new Map<FlowView, Health>();
  /** Those beyond `MOST_FLOWS`. */
  readonly waiting = new Set<FlowView>();
  /** Absent until a rule has `rtp`, and on a pipeline that cannot count gaps. */
  legs: Legs | undefined;
  private readonly announcer: Announcer;
  private readonly timer: Timer;
  private polling = false;

  constructor(private readonly api: Api) {
    this.announcer = new Announcer(api);
    this.timer = api.clock.timer(() => this.poll());
    this.findLegs();
  }

  configure(): void {
    this.findLegs();
    this.api.refresh();
  }

  flowUpdated(flow: FlowView): void {
    const rule = isWanted(flow) ? ruleFor(this.api.config.watch, flow) : undefined;
    if (!rule) return this.forget(flow);
    let health = this.flows.get(flow);
    if (!health) {
      if (this.flows.size >= MOST_FLOWS) return this.refuse(flow);
      this.waiting.delete(flow);
      this.flows.set(flow, (health = new Health(flow, rule, this.api.clock.now())));
      if (!this.timer.running && !this.polling) this.timer.start(POLL_MS);
    }
    health.rule = rule;
    this.followPaths(health);
  }

  flowRemoved(flow: FlowView): void {
    this.forget(flow);
    const group = flow.shared && this.flows.get(flow.shared);
    for (const leg of group?.legs ?? []) this.legs!.forgetStreams(leg);
  }

  /** Whoever follows the events must not be left with alarms that never clear. */
  stop(): void {
    for (const flow of this.flows.keys()) this.forget(flow);
    this.announcer.flush();
  }

  private findLegs(): void {
    const { config, pipeline } = this.api;
    if (config.watch.some(({ rtp }) => rtp) && pipeline.hasTable(TABLES[4]))
      this.legs ??= new Legs(this.api);
  }

  private refuse(flow: FlowView): void {
    if (this.waiting.has(flow)) return;
    const message = `${MOST_FLOWS} flows are watched, which is the limit. Others wait their turn`;
    if (this.waiting.size === 0) this.api.emit({ type: 'watch-full', message });
    this.waiting.add(flow);
    this.api.drop('flow-limit');
  }

  private forget(flow: FlowView): void {
    this.waiting.delete(flow);
    const health = this.flows.get(flow);
    if (!health) return;
    this.flows.delete(flow);
    for (const leg of health.legs) this.legs!.close(leg);
    for (const alarm of health.alarms.keys())
      this.announcer.add(flow, alarm, false, 'it is not wanted or not watched now');
  }

  /** A leg keeps its counts for as long as its interface is one of the flow's paths. */
  private followPaths(health: Health): void {
    const { flow, rule } = health;
    health.protection = this.api.protectionOf(flow);
    const primary = (flow.onOwnTree ? flow : (flow.shared ?? flow)).path?.interface;
    const secondary = health.protection?.secondary;
    const links = !primary
      ? []
      : secondary && secondary !== primary
        ? [primary, secondary]
        : [primary];
    const same = links[0] === health.links[0] && links[1] === health.links[1];
    if (!same) health.setLinks(links, this.api.clock.now());

    const { legs } = this;
    const measured = rule.rtp ? links : [];
    if (!legs || (same && measured.length === health.legs.length)) return;
    for (const leg of health.legs) if (!measured.includes(leg.link)) legs.close(leg);
    health.legs = measured.map(
      (link) => health.legs.find((leg) => leg.link === link) ?? legs.open(flow, link),
    );
  }

  private poll(): void {
    const { api, flows } = this;
    const began = api.clock.now();
    for (const flow of this.waiting) {
      if (flows.size >= MOST_FLOWS) break;
      this.flowUpdated(flow);
    }
    const all = [...flows.values()];
    // A source on the shared tree is not derived again when only its group's secondary changes.
    for (const health of all) if (!health.flow.onOwnTree) this.followPaths(health);

    this.polling = true;
    let unanswered = 3;
    const answers = new Map<Health, FlowTraffic | undefined>();
    const answered = (): void => {
      if (--unanswered > 0) return;
      for (const [health, traffic] of answers) this.judge(health, traffic);
      this.announcer.flush();
      this.polling = false;
      // A switch that is slow to answer is given a rest.
      const wait = Math.max(began + POLL_MS - api.clock.now(), POLL_MS / 2);
      if (flows.size + this.waiting.size > 0) this.timer.start(wait);
    };
    for (const legs of [false, true]) {
      const part = all.filter(({ protection }) => !!protection?.secondary === legs);
      const asked = part.map(({ flow }) => flow);
      if (asked.length === 0) answered();
      else {
        api.pipeline.readTraffic(asked, { legs }, (traffic) => {
          part.forEach((health, i) => answers.set(health, traffic[i]));
          answered();
        });
      }
    }
    if (this.legs) this.legs.read(answered);
    else answered();
  }

  private judge(health: Health, traffic: FlowTraffic | undefined): void {
    const { flow, alarms } = health;
    // A switch that cannot be read says nothing of the flow.
    if (this.flows.get(flow) !== health || (!traffic && flow.entry)) return;
    const before = [...alarms.keys()];
    health.judge(traffic, this.api.clock.now(), this.hasSources(flow));
    for (const alarm of ALARMS) {
      if (alarms.has(alarm) !== before.includes(alarm))
        this.announcer.add(flow, alarm, alarms.has(alarm), alarms.get(alarm));
    }
  }

  /** Their packets pass by the group's entry, or have been pruned from its tree. */
  private hasSources(flow: FlowView): boolean {
    if (flow.source !== undefined) return false;
    for (const other of this.api.flows(flow.group)) if (other !== flow) return true;
    return false;
  }
}
