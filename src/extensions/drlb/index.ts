import {
  type Address,
  type Family,
  type FlowView,
  type InterfaceId,
  type InterfaceView,
  type NeighborView,
  type RouteMetric,
  defineExtension,
  isoTime,
  drlbOptions,
} from '../api';
import { Duties, FORMER_GDR_METRIC } from './duties';
import { Lan } from './lan';
import { Reach, UNREACHABLE_OPTION, unreachableBy, unreachableOption } from './reach';
import { type Api, interfaceSettings, settingsOn } from './settings';
import { VIEWS, flowRow, flowsOn, lanRow } from './views';

function countFaults(api: Api, neighbor: NeighborView): void {
  const link = neighbor.interface;
  if (
    neighbor.option(drlbOptions.CAPABILITY_OPTION) &&
    drlbOptions.algorithmOf(neighbor) === undefined
  )
    api.drop('bad-capability-length');
  const list = neighbor.option(drlbOptions.LIST_OPTION);
  const fault =
    list &&
    (neighbor.address === link.dr ? drlbOptions.listFault(list, link.family) : 'list-from-non-dr');
  if (fault) api.drop(fault);
}

/** RFC 8775: the routers on a LAN share out the flows that its hosts have joined. */
export const drlb = defineExtension({
  name: 'drlb',
  interfaceSettings,
  views: VIEWS,
  enabled: (config) => Object.values(config.interfaces).some((settings) => settings.drlb),
  claims: () => ({
    helloOptions: [drlbOptions.CAPABILITY_OPTION, drlbOptions.LIST_OPTION, UNREACHABLE_OPTION],
  }),
  check(config, refuse) {
    for (const [name, { drlb, pim, passive }] of Object.entries(config.interfaces)) {
      if (drlb && (passive || !pim))
        refuse(['interfaces', name, 'drlb'], 'drlb needs Hellos, and this interface sends none');
    }
  },

  start(api) {
    /** A link stays here when it is switched off, so that its flows are handed over. */
    const lans: Record<Family, Map<InterfaceId, Lan>> = { 4: new Map(), 6: new Map() };
    const lanOn = (link: InterfaceView): Lan | undefined => lans[link.family].get(link.id);
    const duties = new Duties(api, (flow, id) => lans[flow.family].get(id));
    const isOn = (link: InterfaceView): boolean => settingsOn(api, link) !== undefined;
    const shown = (): Lan[] =>
      [...lans[4].values(), ...lans[6].values()].filter(({ link }) => isOn(link));

    function open(link: InterfaceView): void {
      if (!isOn(link) || lanOn(link)) return;
      const reach = new Reach(api, () => {
        review(link, 'our way to a source or an RP changed');
        link.sendHello();
      });
      const lan: Lan = new Lan(link, reach, () => flowsOn(api, lan));
      lans[link.family].set(link.id, lan);
      if (link.amDr) for (const flow of flowsOn(api, lan)) duties.adopt(flow, link);
      review(link, 'load balancing began');
    }

    /** How things stood at the last review. */
    const reviewed = new WeakMap<InterfaceView, { dr: Address; standing: string }>();
    const standingOn = (link: InterfaceView): string =>
      JSON.stringify([link.drPriority, link.interfaceId, settingsOn(api, link)]);

    function review(link: InterfaceView, cause: string): boolean {
      const lan = lanOn(link);
      reviewed.set(link, { dr: link.dr, standing: standingOn(link) });
      if (!lan?.review(settingsOn(api, link))) return false;
      for (const flow of flowsOn(api, lan)) api.refresh(flow);
      lan.record(isoTime(api.clock.wallTime()), cause);
      const who = lan.list?.candidates.join(', ') ?? 'the DR alone';
      api.emit({
        type: 'gdr-change',
        interface: link.name,
        message: `${link.name} is served by ${who}: ${cause}`,
      });
      return true;
    }

    function unannouncedCause(link: InterfaceView): string {
      const last = reviewed.get(link);
      if (!last) return 'load balancing began';
      if (last.dr !== link.dr) return `${link.dr} became the DR`;
      return last.standing === standingOn(link)
        ? 'the routers on it changed'
        : 'the settings changed';
    }

    return {
      interfaceUp: open,
      interfaceDown(link): void {
        lanOn(link)?.reach.stop();
        lans[link.family].delete(link.id);
      },
      drainChanged(link): void {
        if (isOn(link)) review(link, `we were ${link.drained ? 'drained' : 'undrained'}`);
      },
      configure(): void {
        for (const link of api.interfaces()) {
          const known = lanOn(link) !== undefined;
          open(link);
          review(link, unannouncedCause(link));
          if (known || isOn(link)) link.sendHello();
        }
      },
      neighborChanged(neighbor, change): void {
        const { interface: link, address } = neighbor;
        if (!isOn(link) || !lanOn(link)) return;
        if (change !== 'down') countFaults(api, neighbor);
        const what = {
          up: 'came up',
          restart: 'restarted',
          hello: neighbor.headless ? 'lost its controller' : 'changed its Hello',
          down: `went down (${neighbor.goneBecause})`,
        }[change];
        // §5.4: our list is in force here at once, so the others must have it at once.
        if (review(link, `${address} ${what}`) && link.amDr) link.sendHello();
      },

      sendsInterfaceId: (sends, link) => sends || isOn(link),
      helloOptions(options, link) {
        if (!isOn(link)) return options;
        // Our priority and Router ID change with no other notice, and a Hello may precede the news
        // of a DR or a neighbour.
        review(link, unannouncedCause(link));
        const list = link.amDr && lanOn(link)?.list;
        const unreachable = lanOn(link)?.reach.unreachable ?? [];
        const dr = link.neighbors.get(link.dr);
        // A DR of another make knows only whether we are a candidate at all.
        if (lanOn(link)?.reach.hasLost && dr && !unreachableBy(dr)) return options;
        return [
          ...options,
          // A DR's list counts only beside this option, so a drained DR leaves itself off the list.
          ...(link.drained && !link.amDr ? [] : [drlbOptions.CAPABILITY]),
          ...(list ? [drlbOptions.listOption(list)] : []),
          unreachableOption(unreachable),
        ];
      },

      isForwarder(forwarder, flow, link): boolean {
        const lan = lanOn(link);
        if (!lan || !flow.mode.asserts) return forwarder;
        const role = duties.role(flow, lan, forwarder);
        return role === 'gdr' || role === 'handing-over';
      },
      assertsOnData(asserts, flow, link): boolean {
        const lan = lanOn(link);
        return asserts && (!lan || duties.mayAssert(flow, lan));
      },
      heedsAssert(heeds, flow, winner): boolean {
        const lan = lanOn(winner.link);
        return heeds && (!lan || duties.heeds(flow, lan, winner));
      },
      assertMetric(metric, flow, link): RouteMetric {
        const lan = lanOn(link);
        const role = lan && duties.role(duties.served(flow, link), lan);
        return role === 'handing-over' || role === 'handed-over' ? FORMER_GDR_METRIC : metric;
      },
      flowUpdated(flow): void {
        for (const [id, { reach }] of lans[flow.family]) reach.update(flow, flow.members.has(id));
        duties.update(flow);
      },
      flowRemoved(flow): void {
        for (const { reach } of lans[flow.family].values()) reach.update(flow, false);
        duties.remove(flow);
      },

      rows: (view) =>
        shown().flatMap((lan) =>
          view === 'drlb'
            ? [lanRow(lan, flowsOn(api, lan), duties)]
            : flowsOn(api, lan).map((flow) => flowRow(lan, flow, duties)),
        ),
      metrics: () =>
        shown().map(({ link, list }) => ({
          name: 'candidates',
          help: 'GDR Candidates in the list in force',
          type: 'gauge',
          value: list?.candidates.length ?? 0,
          labels: { interface: link.name, family: String(link.family) },
        })),
      explain({ source, group }): string | undefined {
        const flows = [api.flow({ source, group }), api.flow({ source: undefined, group })];
        const reasons = flows
          .filter((flow): flow is FlowView => flow !== undefined)
          .flatMap((flow) =>
            flow.members.ids.flatMap((id) => {
              const lan = lans[flow.family].get(id);
              const gdr = lan?.gdr(flow);
              return gdr && gdr !== lan!.self ? `${gdr} is the GDR on ${lan!.link.name}` : [];
            }),
          );
        return reasons.length > 0 ? `drlb: ${[...new Set(reasons)].join('; ')}` : undefined;
      },
    };
  },
});
