import { Frr } from '../support/rig/frr';
import { PERFECT } from '../support/rig/host';
import { P4pim } from '../support/rig/p4pim';
import { signalled } from '../support/rig/signals';
import { FRR_TOOLS, describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

//  camera - west (p4pim, BSR) - frr - east (p4pim)
//                                |
//                                tv
const topology = {
  links: {
    studio: ['west', 'camera'],
    left: ['west', 'frr'],
    right: ['frr', 'east'],
    lounge: ['frr', 'tv'],
  },
  hosts: ['camera', 'tv'],
};

const timers = { interval: '2s', timeout: '30s', 'advertisement-backoff': '500ms' };
const RANGES = { west: '239.1.0.0/16', east: '239.2.0.0/16' };

describeAsRoot('FRR learns RPs from our BSR', FRR_TOOLS, () => {
  let frr: Frr;
  const scenario = useNetwork(topology, async (network) => {
    const candidate = (name: keyof typeof RANGES, more = {}): Promise<P4pim> => {
      const bsr = { ...timers, 'candidate-rp': { groups: RANGES[name] }, ...more };
      return P4pim.start(network, name, { settings: { bsr } });
    };
    const routers = await Promise.all([
      Frr.start(network, 'frr'),
      candidate('west', { 'candidate-bsr': { priority: 100 } }),
      candidate('east'),
    ]);
    [frr] = routers;
    await Promise.all(routers.map((router) => router.ready()));
  });

  // East hears of the BSR only through the Bootstrap messages that FRR forwards.
  scenario('it learns the BSR, and an RP on each side of itself', async ({ plan }) => {
    const learned = await until('both RPs', async () => {
      const rps = await frr.show('ip pim rp-info');
      return Object.keys(rps).length === 2 && rps;
    });
    expect(learned).toMatchObject({
      [plan.loopback('west')]: [{ group: RANGES.west, source: 'BSR' }],
      [plan.loopback('east')]: [{ group: RANGES.east, source: 'BSR' }],
    });
    expect(await frr.show('ip pim bsr')).toMatchObject({
      bsr: plan.loopback('west'),
      priority: 100,
    });
  });

  for (const [rp, link, group] of [
    ['west', 'left', '239.1.1.1'],
    ['east', 'right', '239.2.1.1'],
  ]) {
    scenario(`it joins ${group} towards ${rp}, and gets it`, async ({ hosts, links }) => {
      const tv = await hosts.tv.join(group);
      await until('the shared tree', () => signalled(links[link], 'frr', 'joins', { group }));
      const stream = await hosts.camera.send(group);
      await until('the source tree', () => links.left.data(stream).length > 50);
      expect(await tv.next(stream)).toEqual(PERFECT);
    });
  }
});
