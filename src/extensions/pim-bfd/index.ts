import {
  BFD_PORT,
  BFD_TTL,
  type InterfaceView,
  SingleHopSession,
  decodeBfd,
  defineExtension,
} from '../api';
import { ECHO_OPTION, Echoes } from './echoes';
import { Endpoints } from './endpoints';
import { DISCRIMINATOR_OPTION, Heads } from './heads';
import { interfaceSettings, settings, settingsOn } from './settings';
import { VIEW, headRow, watchRow } from './views';
import { Watches } from './watches';

/** RFC 9186 and RFC 5882: a PIM neighbour whose BFD session fails is gone at once. */
export const pimBfd = defineExtension({
  name: 'bfd',
  settings,
  interfaceSettings,
  views: [VIEW],
  enabled: (config) => Object.values(config.interfaces).some(({ bfd }) => bfd),
  claims: () => ({
    helloOptions: [DISCRIMINATOR_OPTION, ECHO_OPTION.type],
    udpPorts: [BFD_PORT.singleHop, BFD_PORT.echo],
  }),
  check(config, refuse) {
    for (const [name, { bfd, pim, passive }] of Object.entries(config.interfaces)) {
      if (bfd && (passive || !pim))
        refuse(
          ['interfaces', name, 'bfd'],
          'bfd watches PIM neighbours, and this interface has none',
        );
    }
  },

  start(api) {
    const endpoints = new Endpoints(api);
    const heads = new Heads(api, endpoints, reviewHead);
    const echoes = new Echoes(api, endpoints);
    const watches = new Watches(api, endpoints, echoes);
    const gone = new WeakSet<InterfaceView>();
    let stopped = false;

    function reviewHead(link: InterfaceView): void {
      if (!stopped && !gone.has(link) && heads.review(link)) link.sendHello();
    }

    /** Tells the other ends that our silence will be no failure. */
    function stop(): void {
      stopped = true;
      for (const link of api.interfaces()) {
        heads.withdraw(link);
        watches.clear(link, 'BFD was stopped here');
      }
    }

    return {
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
        for (const link of api.interfaces()) {
          const mode = settingsOn(api, link)?.mode;
          reviewHead(link);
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
        if (change === 'down') watches.neighborDown(neighbor);
        else watches.review(neighbor);
        reviewHead(neighbor.interface);
      },
      drChanged: reviewHead,
      helloOptions: (options, link) =>
        heads.helloOptions(settingsOn(api, link) ? [...options, ECHO_OPTION] : options, link),
      admitsNeighbor: (admits, address, link) => admits && !watches.find(link, address)?.isOneWay,

      udp({ payload, destinationPort }, packet, link): void {
        if (stopped || !settingsOn(api, link)) return api.drop('not-enabled');
        const echo = destinationPort === BFD_PORT.echo;
        // RFC 5881 §5, RFC 9186 §2.3: only a sender on this link can give us this TTL.
        if (packet.ttl !== (echo ? BFD_TTL - 1 : BFD_TTL)) return api.drop('bad-ttl');
        const control = decodeBfd(payload);
        if (control.authentication) return api.drop('authenticated');
        if (echo) return echoes.receive(control, link);
        if (control.desiredMinTx === 0) return api.drop('zero-interval');
        watches.receive(control, packet, link);
      },

      explain(flow): string | undefined {
        const upstream = (api.flow(flow) ?? api.flow({ ...flow, source: undefined }))?.path
          ?.neighbor;
        if (!upstream?.headless) return undefined;
        return `bfd: the controller of ${upstream.address} has stopped, so it takes no new Join`;
      },
      rows: () => [
        ...[...heads.sessions].map(([link, head]) => headRow(link, head)),
        ...watches.list().map((watch) => watchRow(watch, api.clock.now())),
        ...watches.endedRows(),
      ],
      metrics: () => [
        ...(['up', 'init', 'down'] as const).map((state) => ({
          name: 'sessions',
          help: 'BFD sessions that watch a neighbour',
          type: 'gauge' as const,
          value: watches.list().filter(({ session }) => session.state === state).length,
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
      ],
    };
  },
});
