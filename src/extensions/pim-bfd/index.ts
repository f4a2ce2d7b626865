import {
  BFD_PORT,
  type HelloOption,
  type InterfaceView,
  type IpInterface,
  type IpPacket,
  SingleHopSession,
  type Udp,
  defineExtension,
} from '../api';
import { check, hasBfdRoutes } from './checks';
import { ECHO_OPTION, Echoes } from './echoes';
import { Endpoints } from './endpoints';
import { DISCRIMINATOR_OPTION, Heads } from './heads';
import { NextHops } from './next-hops';
import { receive } from './receive';
import { Sessions } from './sessions';
import { interfaceSettings, settings, settingsOn } from './settings';
import { VIEW, headRow, sessionRows } from './views';
import { Watches } from './watches';

/** RFC 9186 and RFC 5882: a PIM neighbour or a route's next hop goes when its session fails. */
export const pimBfd = defineExtension({
  name: 'bfd',
  settings,
  interfaceSettings,
  views: [VIEW],
  enabled: (config) =>
    Object.values(config.interfaces).some(({ bfd }) => bfd) || hasBfdRoutes(config),
  claims: () => ({
    helloOptions: [DISCRIMINATOR_OPTION, ECHO_OPTION.type],
    udpPorts: [BFD_PORT.singleHop, BFD_PORT.echo],
  }),
  check,

  start(api) {
    const endpoints = new Endpoints(api);
    const heads = new Heads(api, endpoints, reviewHead);
    const echoes = new Echoes(api, endpoints);
    const sessions = new Sessions(api, endpoints);
    const watches = new Watches(api, sessions, echoes);
    const hops = new NextHops(api, sessions, echoes);
    const gone = new WeakSet<InterfaceView>();
    /** The links whose last Hello had the Echo option. */
    const promised = new WeakSet<InterfaceView>();
    let stopped = false;

    function reviewHead(link: InterfaceView): void {
      if (!stopped && !gone.has(link) && heads.review(link)) link.sendHello();
    }

    const runsOn = (ip: IpInterface): boolean => !!settingsOn(api, ip) || sessions.runOn(ip);

    /** By the settings, since the last Hello of a planned stop outlives the sessions. */
    const promises = (link: InterfaceView): boolean =>
      !!settingsOn(api, link) || [...api.ip.nextHops()].some((hop) => hop.interface === link.name);

    function take(datagram: Udp, packet: IpPacket, ip: IpInterface, link?: InterfaceView): boolean {
      if (stopped || !runsOn(ip)) return false;
      const fault = receive({ echoes, sessions, watches }, datagram, packet, ip, link);
      if (fault) api.drop(fault);
      return true;
    }

    function ipChanged(ip: IpInterface, up: boolean): void {
      if (up) return stopped ? undefined : hops.start(ip);
      hops.clear(ip);
      sessions.clear(ip);
    }

    /** Tells the other ends that our silence will be no failure. */
    function stop(): void {
      stopped = true;
      for (const link of api.interfaces()) {
        heads.withdraw(link);
        watches.clear(link, 'BFD was stopped here');
      }
      for (const ip of api.ip.interfaces()) ipChanged(ip, false);
    }

    hops.configure();
    return {
      ipChanged,
      stop,
      pause: stop,
      // The interface's first Hello is about to go.
      interfaceUp: (link) => void heads.review(link),
      interfaceDown(link): void {
        gone.add(link);
        heads.interfaceDown(link);
        watches.clear(link, 'the interface went down');
      },
      configure(): void {
        hops.configure();
        sessions.configure();
        for (const link of api.interfaces()) {
          const mode = settingsOn(api, link)?.mode;
          reviewHead(link);
          if (promised.has(link) !== promises(link)) link.sendHello();
          watches.clear(
            link,
            mode ? 'its mode was changed here' : 'BFD was switched off here',
            ({ session }) =>
              mode !== (session instanceof SingleHopSession ? 'single-hop' : 'multipoint'),
          );
          for (const neighbor of link.neighbors.values()) watches.review(neighbor);
        }
      },
      neighborChanged(neighbor, change): void {
        if (stopped) return;
        if (change === 'down') {
          watches.neighborDown(neighbor);
          hops.neighborDown(neighbor);
        } else {
          sessions.merge(neighbor.interface.ip, neighbor.address);
          watches.review(neighbor);
          hops.review(neighbor);
        }
        reviewHead(neighbor.interface);
      },
      drChanged: reviewHead,
      helloOptions(options, link): readonly HelloOption[] {
        if (promises(link)) promised.add(link);
        else promised.delete(link);
        return heads.helloOptions(promised.has(link) ? [...options, ECHO_OPTION] : options, link);
      },
      admitsNeighbor: (admits, address, link) => admits && !watches.find(link, address)?.isOneWay,

      udp(datagram, packet, link): void {
        if (!take(datagram, packet, link.ip, link)) api.drop('not-enabled');
      },
      udpWithoutPim: (datagram, packet, ip) => take(datagram, packet, ip),

      explain(flow): string | undefined {
        const upstream = (api.flow(flow) ?? api.flow({ ...flow, source: undefined }))?.path
          ?.neighbor;
        const notes = hops.explain(flow);
        if (upstream?.headless)
          notes.push(`the controller of ${upstream.address} has stopped, so it takes no new Join`);
        return notes.length > 0 ? `bfd: ${notes.join('; ')}` : undefined;
      },
      rows: () => [
        ...[...heads.sessions].map(([link, head]) => headRow(link, head)),
        ...sessionRows(watches.list(), hops.list(), sessions.list(), api.clock.now()),
        ...watches.endedRows(),
      ],
      metrics: () => [
        ...(['up', 'init', 'down'] as const).map((state) => ({
          name: 'sessions',
          help: 'BFD sessions that watch a neighbour',
          type: 'gauge' as const,
          value: [
            ...new Set([...watches.list().map(({ session }) => session), ...sessions.list()]),
          ].filter((session) => session.state === state).length,
          labels: { state },
        })),
        {
          name: 'headless_neighbors',
          help: 'Neighbours whose switch answers, and whose controller does not',
          type: 'gauge',
          value: watches.list().filter(({ neighbor }) => neighbor.alive && neighbor.headless)
            .length,
        },
        {
          name: 'failures_total',
          help: 'Neighbours that BFD has removed',
          type: 'counter',
          value: watches.failures,
        },
        ...hops.metrics(),
      ],
    };
  },
});
