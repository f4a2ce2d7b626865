import { type Address, familyOf } from '../core/address';
import type { Router } from '../router/router';
import { type Cause, type Diagnosis, type Question, broken } from '../show/why/diagnosis';
import { type Sample, sample } from '../show/why/sample';
import { diagnose } from '../show/why/why';
import type { Lab } from './lab';
import { type LinkSpec, primaryAddress } from './topology';

/** Why one flow does or does not reach one host, router by router from the host's end. */
export interface Trace {
  readonly host: string;
  readonly group: Address;
  readonly source: Address | null;
  readonly timeMs: number;
  /** Null if the flow reaches the host's link. */
  readonly cause: Cause | null;
  readonly hops: readonly Diagnosis[];
}

export interface TraceQuestion extends Omit<Question, 'interface'> {
  readonly host: string;
}

/** These only say that the trouble lies with another router. */
const PASSED_ON: readonly (Cause | null)[] = [
  null,
  'no-traffic',
  'no-source',
  'no-receivers',
  'not-dr',
  'not-df',
  'lost-assert',
  'drained',
  'standing-by',
  'moving',
  'primary-silent',
];

const UNHEARD: readonly (Cause | null)[] = ['no-neighbor', 'neighbor-down', 'silent-source'];

class Walk {
  readonly hops: Diagnosis[] = [];
  private readonly asked = new Set<string>();

  constructor(
    private readonly lab: Lab,
    private readonly flow: Omit<Question, 'interface'>,
    private readonly samples: ReadonlyMap<Router, Sample>,
  ) {}

  /** Starts at the router that acts for the hosts of `link`. `towards` is where the flow should go. */
  fromLink(link: LinkSpec, towards: LinkSpec | undefined): void {
    const routers = link.members.filter(({ member }) => this.lab.plan.routers.has(member));
    const dr = routers.find(({ member, port }) => {
      const router = this.lab.router(member).controller;
      const id = router?.rib.links.all.find((own) => own.port === port)?.id;
      return id !== undefined && router!.pim.interface(id, familyOf(this.flow.group))?.amDr;
    });
    const first = dr ?? routers[0];
    if (first) this.visit(first.member, towards);
    else this.add(link.name, 'link', `${link.name} has no router`, 'Add one to its members.');
  }

  private visit(name: string, towards: LinkSpec | undefined): void {
    if (this.asked.has(`${name} ${towards?.name}`)) return;
    this.asked.add(`${name} ${towards?.name}`);
    if (towards && this.isBroken(towards)) return;
    const { controller, powered } = this.lab.router(name);
    if (!controller) {
      const [state, fix] = powered
        ? ['has no controller', 'start-controller']
        : ['is off', 'power-on'];
      return this.add(name, 'controller-stopped', `${name} ${state}`, `Add a ${fix} event.`);
    }
    const traffic = this.samples.get(controller) ?? { windowMs: 0, flows: new Map() };
    const diagnosis = diagnose(controller, { ...this.flow, interface: towards?.name }, traffic);
    const before = this.hops.at(-1);
    const notes = diagnosis.cause === 'no-route' ? this.brokenLinks() : [];
    this.hops.push({ ...diagnosis, notes: [...diagnosis.notes, ...notes] });
    const { ask } = diagnosis.steps.at(-1)!;
    if (diagnosis.flowing) {
      if ((before?.cause === 'no-traffic' || before?.cause === 'primary-silent') && towards)
        this.lostOn(towards, name);
    } else if (ask) {
      const link = this.lab.plan.topology.links.get(ask.interface)!;
      const family = familyOf(ask.address);
      const next = link.members.find((each) => primaryAddress(each, family) === ask.address);
      const registering = diagnosis.steps.at(-1)!.check === 'register';
      if (next && this.lab.plan.routers.has(next.member))
        this.visit(next.member, registering ? undefined : link);
    } else if (diagnosis.cause === 'no-source') {
      this.fromSource(name, controller);
    } else if (UNHEARD.includes(diagnosis.cause)) {
      // The router cannot see that a link with carrier is losing everything.
      const known = controller.pim.tib.groups.get(this.flow.group);
      const tree = (diagnosis.source && known?.get(diagnosis.source)) || known?.star;
      const link = tree?.path && this.lab.plan.topology.links.get(tree.path.interface.name);
      if (link) this.isBroken(link);
    }
  }

  /** The RP has heard of no source, so the walk goes on from the source's end. */
  private fromSource(rpName: string, rp: Router): void {
    const { group, source } = this.flow;
    const sender = [...this.lab.plan.topology.hosts.values()].find(
      ({ attachment }) => source !== undefined && attachment.addresses[familyOf(group)] === source,
    );
    if (!sender || this.isBroken(sender.attachment.link)) return;
    const count = this.hops.length;
    this.fromLink(sender.attachment.link, undefined);
    const firstHop = this.hops.length > count ? this.hops.at(-1)!.router : undefined;
    if (firstHop === undefined || !this.lab.plan.routers.has(firstHop)) return;
    const theirs = this.lab.router(firstHop).controller?.pim.rp(group)?.address;
    const ours = rp.pim.rp(group)?.address;
    if (theirs === undefined || theirs === ours) return;
    const message = `${firstHop} takes ${theirs} for the RP, but ${rpName} takes ${ours}`;
    const { steps, ...hop } = this.hops.pop()!;
    const step = broken('rp', 'rp-mismatch', message, 'Give every router the same RP.');
    this.hops.push({
      ...hop,
      flowing: false,
      cause: 'rp-mismatch',
      steps: [...steps.filter(({ ok }) => ok), step],
    });
  }

  private brokenLinks(): string[] {
    return [...this.lab.plan.topology.links.keys()].flatMap((name) => this.faultOf(name) ?? []);
  }

  private faultOf(name: string): string | undefined {
    const { state, muted } = this.lab.link(name);
    if (state !== 'up') return `the link ${name} is ${state}`;
    return muted.size > 0 ? `the link ${name} is cut from ${[...muted].join(' and ')}` : undefined;
  }

  private isBroken({ name }: LinkSpec): boolean {
    const fault = this.faultOf(name);
    if (fault) this.add(name, 'link', fault, 'Restore it.');
    return fault !== undefined;
  }

  private lostOn({ name }: LinkSpec, sender: string): void {
    const message = `${sender} forwards the flow to ${name}, but it does not arrive`;
    this.add(name, 'link', message, "Check the link's loss and mtu.");
  }

  private add(place: string, cause: Cause, message: string, fix: string): void {
    const { group, source = null } = this.flow;
    const steps = [broken('lab', cause, message, fix)];
    this.hops.push({ router: place, group, source, flowing: false, cause, steps, notes: [] });
  }
}

/** Watches the counters for the next `windowMs` of the lab's time, so the lab must be run meanwhile. */
export async function trace(lab: Lab, question: TraceQuestion, windowMs: number): Promise<Trace> {
  const { host, ...flow } = question;
  const { link } = lab.plan.topology.hosts.get(host)!.attachment;
  const elapsed = lab.clock.sleep(windowMs);
  const samples = new Map<Router, Sample>();
  const routers = [...lab.plan.routers.keys()].flatMap((name) => lab.router(name).controller ?? []);
  await Promise.all([
    elapsed,
    ...routers.map(async (router) =>
      samples.set(router, await sample(router, flow, windowMs, () => elapsed)),
    ),
  ]);
  const walk = new Walk(lab, flow, samples);
  walk.fromLink(link, link);
  const { hops } = walk;
  const having = (wanted: Cause): Diagnosis | undefined =>
    hops.find(({ cause }) => cause === wanted);
  const telling = hops.findLast(({ cause }) => !PASSED_ON.includes(cause));
  // Traffic that gets as far as a wrong interface matters more than why the right one has none.
  const { cause } = having('wrong-interface') ?? telling ?? having('no-source') ?? hops.at(-1)!;
  return { host, group: flow.group, source: flow.source ?? null, timeMs: lab.now, cause, hops };
}
