import { type FlowView, type InterfaceView, defineExtension } from '../api';
import { LiveBundle, REDIRECT_OPTION } from './bundle';
import { Follower } from './downstream';
import { checkBundles, redirectInterfaceShape, redirectShape } from './settings';
import { Redirector } from './upstream';
import { REDIRECT_VIEWS, redirectReports } from './views';

const REDIRECT_TYPE = 11;
const OPTION = { type: REDIRECT_OPTION, value: new Uint8Array() };

/** RFC 6754: upstream routers gather each flow onto one of several parallel links. */
export const ecmpRedirect = defineExtension({
  name: 'ecmp-redirect',
  settings: redirectShape,
  interfaceSettings: redirectInterfaceShape,
  views: REDIRECT_VIEWS,
  enabled: (config) => config.ecmpRedirect,
  claims: () => ({ helloOptions: [REDIRECT_OPTION], messages: [REDIRECT_TYPE] }),
  check: checkBundles,

  start(api) {
    const bundles = api.config.ecmpBundles;
    const inFamily = (): Redirector[] =>
      bundles.map((settings) => new Redirector(api, new LiveBundle(api, settings)));
    const byFamily = { 4: inFamily(), 6: inFamily() };
    const byLink = new Map<InterfaceView, Redirector>();
    const follower = new Follower(api);
    const redirectorFor = (flow: FlowView, link: InterfaceView): Redirector | undefined =>
      flow.mode.choosesUpstream ? byLink.get(link) : undefined;

    return {
      ...redirectReports(api, [...byFamily[4], ...byFamily[6]], follower),
      helloOptions: (options) => [...options, OPTION],
      sendsInterfaceId: () => true,
      rpfNeighbor: (chosen, flow) => chosen ?? follower.rpfNeighbor(flow),
      joinReceived: (flow, from) => redirectorFor(flow, from.interface)?.joinReceived(flow, from),
      joinPruneHeard({ upstreamNeighbor, groups }, from): void {
        const link = from.interface;
        if (!byLink.has(link) || !link.neighbors.has(upstreamNeighbor)) return;
        for (const { group, joins } of groups) {
          for (const { address, wildcard, rpt } of joins) {
            const flow = api.flow({ source: wildcard ? undefined : address, group: group.address });
            if (flow && wildcard === rpt) redirectorFor(flow, link)?.joinOverheard(flow, from);
          }
        }
      },
      neighborChanged: (neighbor, change) =>
        byLink.get(neighbor.interface)?.neighborsChanged(change === 'up'),
      message(message, from): void {
        if (message.type === 'ecmp-redirect') follower.receive(message, from);
      },
      interfaceUp(link): void {
        const redirector = byFamily[link.family].find(({ bundle }) =>
          bundle.settings.interfaces.includes(link.name),
        );
        if (!redirector) return;
        redirector.bundle.links.push(link);
        byLink.set(link, redirector);
      },
      interfaceDown(link): void {
        byLink.get(link)?.linkDown(link);
        byLink.delete(link);
      },
      flowUpdated(flow): void {
        if (!flow.joined) follower.redirections.delete(flow);
      },
      flowRemoved(flow): void {
        follower.redirections.delete(flow);
        for (const redirector of byFamily[flow.family]) redirector.forget(flow);
      },
    };
  },
});
