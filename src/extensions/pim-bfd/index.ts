import {
  BFD_PORT,
  BFD_TTL,
  type InterfaceView,
  SingleHopSession,
  decodeBfd,
  defineExtension,
} from '../../extension';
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
  claims: () => ({ helloOptions: [DISCRIMINATOR_OPTION], udpPorts: [BFD_PORT.singleHop] }),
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
    const watches = new Watches(api, endpoints);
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
        watches.clear(link);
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
        watches.clear(link);
      },
      configure(): void {
        for (const link of api.interfaces()) {
          const mode = settingsOn(api, link)?.mode;
          reviewHead(link);
          watches.clear(
            link,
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
      helloOptions: (options, link) => heads.helloOptions(options, link),
      admitsNeighbor: (admits, address, link) => admits && !watches.find(link, address)?.isOneWay,

      udp({ payload }, packet, link): void {
        if (stopped || !settingsOn(api, link)) return api.drop('not-enabled');
        // RFC 5881 §5, RFC 9186 §2.3: only a sender on this link can give us this TTL.
        if (packet.ttl !== BFD_TTL) return api.drop('bad-ttl');
        const control = decodeBfd(payload);
        if (control.authentication) return api.drop('authenticated');
        if (control.desiredMinTx === 0) return api.drop('zero-interval');
        watches.receive(control, packet, link);
      },

      rows: () => [
        ...[...heads.sessions].map(([link, head]) => headRow(link, head)),
        ...watches.list().map(watchRow),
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
          name: 'failures_total',
          help: 'Neighbours that BFD has removed',
          type: 'counter',
          value: watches.failures,
        },
      ],
    };
  },
});
