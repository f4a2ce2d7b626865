import { Frr } from '../support/rig/frr';
import { PERFECT } from '../support/rig/host';
import { P4pim } from '../support/rig/p4pim';
import { signalled } from '../support/rig/signals';
import { FRR_TOOLS, describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

//  camera - first -upper- rp -middle- transit -lower- last - tv
//             |           |                            |
//             |         radio                          |
//             +---------------- shortcut --------------+
const topology = {
  links: {
    studio: ['first', 'camera'],
    upper: ['first', 'rp'],
    annex: ['rp', 'radio'],
    middle: ['rp', 'transit'],
    lower: ['transit', 'last'],
    shortcut: ['first', 'last'],
    lounge: ['last', 'tv'],
  },
  hosts: ['camera', 'radio', 'tv'],
  costs: { shortcut: 25 },
};

/** The last hop stays on the shared tree for these. */
const SHARED_ONLY = '239.2.0.0/16';

for (const frrRoles of [
  ['first', 'transit'],
  ['rp', 'last'],
]) {
  describeAsRoot(`FRR as ${frrRoles.join(' and ')}, p4pim as the others`, FRR_TOOLS, () => {
    const routers: Record<string, Frr | P4pim> = {};
    const scenario = useNetwork(topology, async (network) => {
      const rp = network.plan.loopback('rp');
      const config = [
        `ip pim rp ${rp} 239.0.0.0/8`,
        `ip prefix-list shared-only permit ${SHARED_ONLY} le 32`,
        'ip pim spt-switchover infinity-and-beyond prefix-list shared-only',
      ];
      const settings = { rp: [{ address: rp, groups: '239.0.0.0/8' }] };
      const starts = network.plan.routers.map(async (name) => {
        routers[name] = frrRoles.includes(name)
          ? await Frr.start(network, name, { config })
          : await P4pim.start(network, name, { settings });
      });
      await Promise.all(starts);
      await Promise.all(Object.values(routers).map((router) => router.ready()));
    });

    scenario('a channel crosses three routers, and stops on leave', async ({ hosts, links }) => {
      const stream = await hosts.radio.send('232.1.1.1');
      const tv = await hosts.tv.join(stream.group, stream.source);
      expect(await tv.next(stream)).toEqual(PERFECT);
      await tv.leave();
      for (const link of [links.lounge, links.lower, links.middle]) {
        await link.fallsQuiet(stream, () => links.annex.data(stream));
      }
    });

    scenario('a channel takes the shortest path, and no other', async ({ hosts, links }) => {
      const stream = await hosts.camera.send('232.1.1.2');
      const tv = await hosts.tv.join(stream.group, stream.source);
      expect(await tv.next(stream)).toEqual(PERFECT);
      expect(links.upper.data(stream)).toEqual([]);
      expect(links.upper.pim('register', 'first').map(({ group }) => group)).not.toContain(
        stream.group,
      );
      await tv.leave();
      await links.shortcut.fallsQuiet(stream, () => links.studio.data(stream));
    });

    scenario('a source registers, and the last hop switches to its tree', async (network) => {
      const { hosts, links } = network;
      const group = '239.1.1.1';
      const tv = await hosts.tv.join(group);
      await until('the shared tree', () => signalled(links.middle, 'transit', 'joins', { group }));
      const stream = await hosts.camera.send(group);
      const witness = () => links.studio.data(stream);

      await until('the shortest path', () => links.shortcut.data(stream).length);
      await until('a Prune off the shared tree', () =>
        signalled(links.lower, 'last', 'prunes', { ...stream, rpt: true }),
      );
      for (const link of [links.lower, links.middle, links.upper]) {
        await link.fallsQuiet(stream, witness);
      }
      expect(await tv.next(stream)).toEqual(PERFECT);
      expect(links.upper.pim('register', 'first').map((each) => each.group)).toContain(group);
      expect(links.upper.pim('register-stop', 'rp').map((each) => each.group.address)).toContain(
        group,
      );
      await tv.leave();
      await links.shortcut.fallsQuiet(stream, witness);
    });

    scenario('a receiver that joins late finds a source that was stopped', async (network) => {
      const { hosts, links } = network;
      const stream = await hosts.camera.send('239.1.1.2');
      await until('a Register-Stop', () =>
        links.upper.pim('register-stop', 'rp').some(({ group }) => group.address === stream.group),
      );
      const tv = await hosts.tv.join(stream.group);
      await until('the shortest path', () => links.shortcut.data(stream).length > 50);
      expect(await tv.next(stream)).toEqual(PERFECT);
    });

    scenario('without switchover, the shared tree carries the group', async (network) => {
      const { hosts, links } = network;
      const group = '239.2.1.1';
      if (routers.last instanceof P4pim) await routers.last.reload({ 'spt-switchover': 'never' });
      const tv = await hosts.tv.join(group);
      await until('the shared tree', () => signalled(links.middle, 'transit', 'joins', { group }));
      const stream = await hosts.camera.send(group);
      await until('the Registers to stop', () => {
        const registers = links.upper.pim('register', 'first').filter((r) => r.group === group);
        const last = registers.findLast(({ nullRegister }) => !nullRegister)!;
        return links.upper.data(stream).filter(({ timeMs }) => timeMs > last.timeMs).length > 100;
      });
      expect(await tv.next(stream)).toEqual(PERFECT);
      expect(links.shortcut.data(stream)).toEqual([]);
      await tv.leave();
      for (const link of [links.lower, links.middle, links.upper]) {
        await link.fallsQuiet(stream, () => links.studio.data(stream));
      }
    });
  });
}
