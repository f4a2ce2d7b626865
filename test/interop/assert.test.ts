import { Frr } from '../support/rig/frr';
import { PERFECT } from '../support/rig/host';
import { P4pim } from '../support/rig/p4pim';
import type { Route } from '../support/rig/plan';
import { FRR_TOOLS, describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

//  camera -+        +- ours ---+     +- left (p4pim) - tv
//          +- head -+          + lan +
//  radio --+        +- theirs -+     +- right (FRR) -- phone
const topology = {
  links: {
    studio: ['head', 'camera'],
    annex: ['head', 'radio'],
    upper: ['head', 'ours', 'theirs'],
    lan: ['ours', 'theirs', 'left', 'right'],
    lounge: ['left', 'tv'],
    hall: ['right', 'phone'],
  },
  hosts: ['camera', 'radio', 'tv', 'phone'],
};

const FRR_PREFERENCE = 50;

describeAsRoot('Assert with FRR on a shared LAN', FRR_TOOLS, () => {
  let theirs: Frr;
  let left: P4pim;
  const scenario = useNetwork(topology, async (network) => {
    const { plan } = network;
    // Each downstream router joins through the other make, so both upstream routers forward.
    const through = (upstream: string) => (route: Route) => ({
      ...route,
      via:
        route.via.length > 1
          ? [plan.at(upstream, 'lan').address[route.prefix.includes(':') ? 6 : 4]]
          : route.via,
    });
    const studio = plan.at('head', 'studio').subnet[4];
    const routers = await Promise.all([
      P4pim.start(network, 'head'),
      P4pim.start(network, 'ours', {
        route: (route) => ({ ...route, preference: route.prefix === studio ? 10 : 100 }),
      }),
      Frr.start(network, 'theirs', { route: (route) => ({ ...route, metric: FRR_PREFERENCE }) }),
      P4pim.start(network, 'left', { route: through('theirs') }),
      Frr.start(network, 'right', { route: through('ours') }),
    ]);
    [, , theirs, left] = routers;
    await Promise.all(routers.map((router) => router.ready()));
  });

  for (const { side, sender, winner, loser, follower, preference } of [
    {
      side: 'p4pim',
      sender: 'camera',
      winner: 'ours',
      loser: 'theirs',
      follower: 'left',
      preference: 10,
    },
    {
      side: 'FRR',
      sender: 'radio',
      winner: 'theirs',
      loser: 'ours',
      follower: 'right',
      preference: FRR_PREFERENCE,
    },
  ]) {
    scenario(`${side} wins by its route, and only it forwards`, async ({ hosts, links, plan }) => {
      const { lan } = links;
      const stream = await hosts[sender].send(`232.1.1.${preference}`);
      const receivers = [await hosts.tv.join(stream.group, stream.source)];
      await receivers[0].reached(stream);
      if (winner === 'theirs') {
        // FRR cannot assert until it sets the SPT bit, which it does on a 31-second poll.
        await until("FRR's SPT bit", async () => {
          const upstream = await theirs.show('ip pim upstream');
          return upstream[stream.group][stream.source].sptBit;
        });
      }
      receivers.push(await hosts.phone.join(stream.group, stream.source));
      const won = await until('an Assert', () =>
        lan.pim('assert', winner).find(({ group }) => group.address === stream.group),
      );
      expect(won).toMatchObject({ source: stream.source, rpt: false, preference });

      const fromWinner = () => lan.data(stream).filter(({ from }) => from === winner);
      await lan.fallsQuiet(stream, fromWinner, loser);
      for (const receiver of receivers) expect(await receiver.next(stream)).toEqual(PERFECT);
      const upstream = plan.at(winner, 'lan').address[4];
      await until(`${follower} to follow the winner`, async () => {
        // FRR's Joins may suppress all of ours, so the LAN cannot show whom we follow.
        if (follower === 'left') {
          const rows = await left.show('upstream');
          return rows.some((row) => row.group === stream.group && row.neighbor === upstream);
        }
        return lan
          .pim('join-prune', follower)
          .filter(({ upstreamNeighbor }) => upstreamNeighbor === upstream)
          .flatMap(({ groups }) => groups)
          .some(({ group, joins }) => group.address === stream.group && joins.length > 0);
      });
    });
  }
});
